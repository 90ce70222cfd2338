// The app behind cdk.json, with the example's state machines added to its stack.
import { CfnOutput, Stack } from "aws-cdk-lib";
import { solveAndWait } from "../../../examples/step-functions.ts";
import { baton } from "../../../infra/app.ts";

const stack = Stack.of(baton);
new CfnOutput(stack, "WorkflowArn", { value: solveAndWait(stack, baton).stateMachineArn });
