import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { App, Stack } from "aws-cdk-lib";
import { Template } from "aws-cdk-lib/assertions";
import { Role, ServicePrincipal } from "aws-cdk-lib/aws-iam";
import { AwsSolutionsChecks } from "cdk-nag";
import { afterAll, describe, expect, test } from "vitest";
import { environmentNames } from "../../functions/deployment.ts";
import { Baton } from "../../infra/index.ts";
import { name, resourcesOf, target } from "./template.ts";

// Emulators accept much that AWS refuses, so what AWS insists on is asserted here, on the template.
const outdir = mkdtempSync(join(tmpdir(), "baton-synth-"));
afterAll(() => rmSync(outdir, { recursive: true }));

const app = new App({ outdir, context: JSON.parse(readFileSync("cdk.json", "utf8")).context });
const stack = new Stack(app, "Test");
const baton = new Baton(stack, "Baton", { osrm: { car: "http://127.0.0.1:1", bicycle: "http://127.0.0.1:2" } });
const findings = new AwsSolutionsChecks(app).validateScope(app).violations;
const callers = new Stack(app, "Callers");
for (const grant of ["grantUpload", "grantSendRequests", "grantConsumeResults", "grantInvokeApi"]) {
  baton[grant](new Role(callers, grant, { assumedBy: new ServicePrincipal("ec2.amazonaws.com") }));
}
const { Resources, Outputs } = Template.fromStack(stack).toJSON();

const { all, one, permissions } = resourcesOf(Resources);

const functions = all("Lambda::Function");
const sources = all("Lambda::EventSourceMapping");
const segment = one("Lambda::Function", "segmentFunction");
const [bucket] = all("S3::Bucket");
const roles = ["segmentRole", "intakeRole", "apiRole", "deadletterRole"];

describe("the stack", () => {
  test("is clean under cdk-nag", () => {
    expect(findings).toEqual([]);
  });

  test("has no custom resource, no container and nothing that is set for the whole account", () => {
    const types = new Set(Object.values(Resources).map(({ Type }) => Type));
    expect([...types].filter((type) => /Custom|ECR|ApiGatewayV2|::Account/.test(type))).toEqual([]);
    expect(functions).toHaveLength(4);
    for (const { Code } of functions) expect(Code.S3Key).toMatch(/\.zip$/);
  });

  test("updates one of release 0.1.0 without replacing or removing anything that holds jobs or messages", () => {
    const released = JSON.parse(readFileSync("test/fixtures/templates/0.1.0.json", "utf8"));
    // CloudFormation replaces a resource when its id or one of these properties changes.
    const fixed = ({ Type, Properties: { BucketName, QueueName, FifoQueue, ObjectLockEnabled } = {} } = {}) => [
      Type,
      BucketName,
      QueueName,
      FifoQueue,
      ObjectLockEnabled,
    ];
    expect(Object.keys(released)).toHaveLength(10);
    for (const [id, resource] of Object.entries(released)) expect(fixed(Resources[id]), id).toEqual(fixed(resource));
    // A change here would overwrite the notifications that a user has added.
    expect(bucket.NotificationConfiguration).toEqual(released[bucket.id].Properties.NotificationConfiguration);
  });

  test("has outputs whose names people can predict", () => {
    expect(Object.keys(Outputs).filter((key) => !key.startsWith("Exports"))).toEqual([
      "BatonApiUrl",
      "BatonBucketName",
      "BatonRequestQueueUrl",
      "BatonResultsQueueUrl",
    ]);
  });
});

describe("the functions", () => {
  test("may relay for more than 16 segments", () => {
    expect(segment.RecursiveLoop).toBe("Allow");
    // It hands over for a segment that died after its commit, so it is part of the loop.
    expect(one("Lambda::Function", "deadletterFunction").RecursiveLoop).toBe("Allow");
  });

  test("run Node 24 on arm64 with one whole core, within a new account's quotas", () => {
    for (const lambda of functions) {
      expect(lambda).toMatchObject({ Runtime: "nodejs24.x", Architectures: ["arm64"], MemorySize: 1769 });
      expect(lambda.ReservedConcurrentExecutions).toBeUndefined();
    }
    expect(sources.map(({ ScalingConfig }) => ScalingConfig.MaximumConcurrency)).toEqual([5, 2, 2, 2]);
  });

  test("are told every setting, and the segment function's true timeout and memory", () => {
    for (const { Environment } of functions) {
      expect(Object.keys(Environment.Variables).sort()).toEqual(Object.values(environmentNames).sort());
      expect(Environment.Variables).toMatchObject({
        BATON_SEGMENT_SECONDS: "60",
        BATON_OSRM: "car=http://127.0.0.1:1 bicycle=http://127.0.0.1:2",
        BATON_MAX_SOLVE_SECONDS: "3600",
        BATON_NAME: "Test/Baton",
        BATON_CONCURRENCY: "5",
        BATON_MAX_JOB_DOLLARS: "10",
        BATON_MAX_DAILY_DOLLARS: "30",
        BATON_SEPARATE_CALLERS: "false",
        BATON_TIMEOUT_SECONDS: String(segment.Timeout),
        BATON_MEMORY_MB: String(segment.MemorySize),
      });
    }
  });

  test("log to groups that expire", () => {
    for (const { LoggingConfig } of functions) {
      expect(Resources[LoggingConfig.LogGroup.Ref].Properties.RetentionInDays).toBe(30);
    }
  });
});

describe("the queues", () => {
  test("feed the right functions one message at a time, and hear of its failure", () => {
    expect(sources.map((source) => `${target(source.EventSourceArn)} ${target(source.FunctionName)}`)).toEqual([
      "Segments segmentFunction",
      "DeadSegments deadletterFunction",
      "Uploads intakeFunction",
      "Requests intakeFunction",
    ]);
    for (const source of sources) {
      expect(source).toMatchObject({ BatchSize: 1, FunctionResponseTypes: ["ReportBatchItemFailures"] });
    }
  });

  test("hide a message for six timeouts, and give it at least five tries", () => {
    for (const { EventSourceArn, FunctionName } of sources) {
      const queue = one("SQS::Queue", target(EventSourceArn));
      expect(queue.VisibilityTimeout).toBe(6 * one("Lambda::Function", target(FunctionName)).Timeout);
      // A dead segment arrives with its receives from the segment queue, and the one that moved it, still counted.
      expect(queue.RedrivePolicy.maxReceiveCount).toBe({ Segments: 5, DeadSegments: 6 + 5 }[name(queue.id)] ?? 10);
    }
    expect(target(one("SQS::Queue", "Segments").RedrivePolicy.deadLetterTargetArn)).toBe("DeadSegments");
  });

  test("are standard queues, under the encryption that S3 can send to", () => {
    for (const queue of all("SQS::Queue")) {
      expect(queue).toMatchObject({ SqsManagedSseEnabled: true, MessageRetentionPeriod: 14 * 86_400 });
      expect(queue.FifoQueue).toBeUndefined();
    }
  });
});

describe("the bucket", () => {
  test("is private, encrypted, TLS only and kept on delete", () => {
    expect(Object.values(bucket.PublicAccessBlockConfiguration)).toEqual([true, true, true, true]);
    expect(JSON.stringify(bucket.BucketEncryption)).toContain("AES256");
    expect(all("S3::BucketPolicy")[0].PolicyDocument.Statement).toMatchObject([
      { Effect: "Deny", Action: "s3:*", Condition: { Bool: { "aws:SecureTransport": "false" } } },
    ]);
    expect(bucket).toMatchObject({ DeletionPolicy: "Retain", UpdateReplacePolicy: "Retain" });
  });

  test("expires checkpoints and uploads, but no job or result", () => {
    const expiring = bucket.LifecycleConfiguration.Rules.filter((rule) => rule.ExpirationInDays);
    expect(expiring).toMatchObject([
      { Prefix: "checkpoints/", ExpirationInDays: 30 },
      { Prefix: "uploads/", ExpirationInDays: 30 },
      { Prefix: "uploads/", ExpirationInDays: 1, ObjectSizeGreaterThan: 2 ** 28 },
    ]);
  });

  test("announces only the inbox, where no function may write", () => {
    const [trigger, ...others] = bucket.NotificationConfiguration.QueueConfigurations;
    expect(others).toEqual([]);
    expect(target(trigger.Queue)).toBe("Uploads");
    expect(trigger.Filter.S3Key.Rules).toEqual([{ Name: "prefix", Value: "inbox/" }]);
    const writes = roles.flatMap((role) => permissions(role)).filter((line) => line.startsWith("s3:Put"));
    for (const line of writes) expect(line).toMatch(/ Bucket\/(jobs|checkpoints|outbox|uploads)\/\*$/);
  });

  test("is created after the policy that lets it, and only it, send to the queue", () => {
    const policy = one("SQS::QueuePolicy", "UploadsPolicy");
    expect(bucket.DependsOn).toEqual([policy.id]);
    expect(JSON.stringify(policy)).not.toContain(bucket.id);
    const { Condition } = policy.PolicyDocument.Statement.find(({ Effect }) => Effect === "Allow");
    const [prefix, uuid] = bucket.BucketName["Fn::Join"][1];
    expect(Condition.ArnEquals["aws:SourceArn"]["Fn::Join"][1].slice(-2)).toEqual([`:s3:::${prefix}`, uuid]);
    expect(Condition.StringEquals["aws:SourceAccount"]).toEqual({ Ref: "AWS::AccountId" });
  });
});

describe("the API", () => {
  test("is a Lambda proxy with IAM authorization on every route", () => {
    const methods = all("ApiGateway::Method");
    expect(methods).toHaveLength(2);
    for (const method of methods) {
      expect(method).toMatchObject({ AuthorizationType: "AWS_IAM", Integration: { Type: "AWS_PROXY" } });
    }
  });

  test("is throttled, passes bytes unharmed, and waits as long as its function runs", () => {
    expect(all("ApiGateway::Stage")[0].MethodSettings).toMatchObject([
      { HttpMethod: "*", ResourcePath: "/*", ThrottlingRateLimit: 50, ThrottlingBurstLimit: 100 },
    ]);
    expect(all("ApiGateway::RestApi")[0].BinaryMediaTypes).toEqual(["*/*"]);
    expect(one("Lambda::Function", "apiFunction").Timeout).toBe(29);
  });
});

describe("the roles", () => {
  test.each(roles)("%s has no wildcard action or resource, and no managed policy", (role) => {
    expect(one("IAM::Role", role).ManagedPolicyArns).toBeUndefined();
    expect(permissions(role).filter((line) => /^\S*\*| \*$| Bucket\/\*$/.test(line))).toEqual([]);
  });

  test.each(roles)("%s can tell a missing key from a forbidden one, and write on a condition", (role) => {
    expect(permissions(role)).toEqual(
      expect.arrayContaining([
        "s3:ListBucket Bucket",
        "s3:GetObject Bucket/jobs/*",
        "s3:PutObject Bucket/jobs/*",
        "sqs:SendMessage Results",
        "events:PutEvents arn:AWS::Partition:events:AWS::Region:AWS::AccountId:event-bus/default",
      ]),
    );
  });

  test("only the API can delete users' files", () => {
    const deleters = roles.filter((role) => permissions(role).some((line) => /Delete.*(inbox|uploads)/.test(line)));
    expect(deleters).toEqual(["apiRole"]);
  });

  test("a segment can hand over, and shorten its own message's visibility", () => {
    expect(permissions("segmentRole")).toEqual(
      expect.arrayContaining(["sqs:SendMessage Segments", "sqs:ChangeMessageVisibility Segments"]),
    );
  });

  test("each grant opens one way in or out", () => {
    const { Resources } = Template.fromStack(callers).toJSON();
    const granted = (role) =>
      resourcesOf(Resources)
        .permissions(role)
        .filter((line) => !line.startsWith("sqs:GetQueue"));
    expect(granted("grantUpload")).toEqual([
      "s3:GetObject Bucket/outbox/*",
      "s3:PutObject Bucket/inbox/*",
      "s3:ListBucket Bucket",
    ]);
    expect(granted("grantSendRequests")).toEqual(["s3:PutObject Bucket/uploads/*", "sqs:SendMessage Requests"]);
    expect(granted("grantConsumeResults")).toEqual([
      "sqs:ReceiveMessage Results",
      "sqs:ChangeMessageVisibility Results",
      "sqs:DeleteMessage Results",
    ]);
    expect(granted("grantInvokeApi")).toEqual([
      "execute-api:Invoke arn:AWS::Partition:execute-api:AWS::Region:AWS::AccountId:Api/ApiDeploymentStageapi/*/*",
    ]);
  });
});

test("an alarm watches each dead-letter queue, each function and the API", () => {
  const alarms = all("CloudWatch::Alarm");
  const watched = (metric) =>
    alarms.filter(({ MetricName }) => MetricName === metric).map(({ Dimensions }) => target(Dimensions[0].Value));
  const lastStops = all("SQS::Queue").filter(({ RedrivePolicy }) => !RedrivePolicy);
  expect(watched("ApproximateNumberOfMessagesVisible")).toEqual(lastStops.map(({ id }) => name(id)));
  expect(watched("NumberOfMessagesReceived")).toEqual(["DeadSegments"]);
  expect(watched("Errors")).toEqual(functions.map(({ id }) => name(id)));
  expect(alarms.map(({ MetricName }) => MetricName)).toContain("5XXError");
  expect(watched("ApproximateAgeOfOldestMessage")).toEqual(["Uploads", "Requests", "Segments"]);
  expect(one("CloudWatch::Alarm", "AttemptsFailedAlarm").Dimensions).toEqual([
    { Name: "deployment", Value: "Test/Baton" },
    { Name: "service", Value: "baton" },
  ]);
  expect(watched("Throttles")).toEqual(watched("Errors"));
  expect([all("CloudWatch::Dashboard").length, Object.keys(baton.functions).length]).toEqual([1, 4]);
  expect(baton.alarms).toHaveLength(alarms.length);
});
