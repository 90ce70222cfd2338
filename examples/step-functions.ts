/** A state machine that starts a job, waits for its end without polling, and goes on with the job as its output. */
import { Duration } from "aws-cdk-lib";
import { SfnStateMachine } from "aws-cdk-lib/aws-events-targets";
import {
  Choice,
  Condition,
  DefinitionBody,
  IntegrationPattern,
  JsonPath,
  StateMachine,
  TaskInput,
  Timeout,
} from "aws-cdk-lib/aws-stepfunctions";
import { CallAwsService, SqsSendMessage } from "aws-cdk-lib/aws-stepfunctions-tasks";
import type { Baton } from "baton-solver/cdk";
import type { Construct } from "constructs";

/** Its input is `{ "key": "uploads/monday.vrp", "options": { "time": 60 } }`. It fails unless the job finishes. */
export function solveAndWait(scope: Construct, baton: Baton): StateMachine {
  // The task's token travels with the job as a label, and comes back in the event of its end.
  const solve = new SqsSendMessage(scope, "Solve", {
    queue: baton.requestQueue,
    integrationPattern: IntegrationPattern.WAIT_FOR_TASK_TOKEN,
    messageBody: TaskInput.fromObject({
      key: JsonPath.stringAt("$.key"),
      options: JsonPath.objectAt("$.options"),
      labels: { taskToken: JsonPath.taskToken },
    }),
    taskTimeout: Timeout.duration(Duration.hours(2)),
  });
  const workflow = new StateMachine(scope, "Workflow", { definitionBody: DefinitionBody.fromChainable(solve) });

  // A second machine hands the token back. The event may come twice, and then its second run fails and does no harm.
  const answer = (action: string, parameters: object): CallAwsService =>
    new CallAwsService(scope, action, {
      service: "sfn",
      action,
      parameters: { TaskToken: JsonPath.stringAt("$.detail.labels.taskToken"), ...parameters },
      iamResources: [workflow.stateMachineArn],
    });
  const job = JsonPath.jsonToString(JsonPath.objectAt("$.detail"));
  const outcome = new Choice(scope, "Finished?")
    .when(Condition.stringEquals("$.detail.status", "finished"), answer("sendTaskSuccess", { Output: job }))
    .otherwise(answer("sendTaskFailure", { Error: "JobNotFinished", Cause: job }));
  baton.onJobEnded("WakeWorkflow", {
    eventPattern: { detail: { labels: { taskToken: [{ exists: true }] } } },
    target: new SfnStateMachine(
      new StateMachine(scope, "Callback", { definitionBody: DefinitionBody.fromChainable(outcome) }),
    ),
  });
  return workflow;
}
