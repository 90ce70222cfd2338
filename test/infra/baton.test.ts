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

// Emulators accept much that AWS refuses, so what AWS insists on is asserted here, on the template.
const outdir = mkdtempSync(join(tmpdir(), "baton-synth-"));
afterAll(() => rmSync(outdir, { recursive: true }));

const app = new App({ outdir, context: JSON.parse(readFileSync("cdk.json", "utf8")).context });
const stack = new Stack(app, "Test");
const baton = new Baton(stack, "Baton");
const findings = new AwsSolutionsChecks(app).validateScope(app).violations;
const callers = new Stack(app, "Callers");
for (const grant of ["grantUpload", "grantSendRequests", "grantConsumeResults", "grantInvokeApi"]) {
  baton[grant](new Role(callers, grant, { assumedBy: new ServicePrincipal("ec2.amazonaws.com") }));
}
const { Resources, Outputs } = Template.fromStack(stack).toJSON();

const all = (type, resources = Resources) =>
  Object.entries(resources)
    .filter(([, resource]) => resource.Type === `AWS::${type}`)
    .map(([id, { Properties, ...rest }]) => ({ id, ...rest, ...Properties }));
const name = (id) => id.replace(/^Baton|[0-9A-F]{8}$/g, "");
const one = (type, wanted) => all(type).find(({ id }) => name(id) === wanted);
const target = (reference) => name(reference.Ref ?? reference["Fn::GetAtt"][0]);

/** What a role may do, as `action resource` lines, where a resource of the stack stands as its name. */
function permissions(role, resources = Resources) {
  const text = (value) => {
    if (typeof value === "string") return value;
    if (value["Fn::Join"]) return value["Fn::Join"][1].map(text).join("");
    return value["Fn::ImportValue"]?.match(/Baton([A-Za-z]+?)[0-9A-F]{8}/)[1] ?? target(value);
  };
  return all("IAM::Policy", resources)
    .filter(({ Roles }) => target(Roles[0]) === role)
    .flatMap(({ PolicyDocument }) => PolicyDocument.Statement)
    .flatMap(({ Action, Resource }) => [Action].flat().flatMap((a) => [Resource].flat().map((r) => `${a} ${text(r)}`)));
}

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

  test("keeps the ids of what holds jobs, since a new id would replace it", () => {
    expect([bucket, ...all("SQS::Queue")].map(({ id }) => id)).toMatchInlineSnapshot(`
      [
        "BatonBucket7129B613",
        "BatonUploadsDeadLettersC5C19798",
        "BatonUploads3E8908B4",
        "BatonRequestsDeadLettersE3ED32FE",
        "BatonRequests4299FA3D",
        "BatonResultsDeadLettersE4A9D951",
        "BatonResultsD210FAD1",
        "BatonDeadSegmentsDeadLettersAD366149",
        "BatonDeadSegments81AF7BD5",
        "BatonSegmentsB1F86C3C",
      ]
    `);
    expect(bucket.BucketName).toMatchInlineSnapshot(`
      {
        "Fn::Join": [
          "",
          [
            "baton-68685ecf-",
            {
              "Fn::Select": [
                2,
                {
                  "Fn::Split": [
                    "/",
                    {
                      "Ref": "AWS::StackId",
                    },
                  ],
                },
              ],
            },
          ],
        ],
      }
    `);
  });

  test("keeps the ids of what holds jobs and messages, since a deploy replaces a resource whose id changes", () => {
    const ids = Object.keys(Resources).filter((id) => /^AWS::(S3::Bucket|SQS::Queue)$/.test(Resources[id].Type));
    expect(ids.sort()).toMatchInlineSnapshot(`
      [
        "BatonBucket7129B613",
        "BatonDeadSegments81AF7BD5",
        "BatonDeadSegmentsDeadLettersAD366149",
        "BatonRequests4299FA3D",
        "BatonRequestsDeadLettersE3ED32FE",
        "BatonResultsD210FAD1",
        "BatonResultsDeadLettersE4A9D951",
        "BatonSegmentsB1F86C3C",
        "BatonUploads3E8908B4",
        "BatonUploadsDeadLettersC5C19798",
      ]
    `);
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
        BATON_MAX_SOLVE_SECONDS: "3600",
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

  test("hide a message for six timeouts, and give it five tries", () => {
    for (const { EventSourceArn, FunctionName } of sources) {
      const queue = one("SQS::Queue", target(EventSourceArn));
      expect(queue.VisibilityTimeout).toBe(6 * one("Lambda::Function", target(FunctionName)).Timeout);
      expect(queue.RedrivePolicy.maxReceiveCount).toBe(5);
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
    expect(expiring.map((rule) => rule.Prefix)).toEqual(["checkpoints/", "uploads/"]);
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
  test.each(roles)("%s has no wildcard action or resource, no managed policy and no right to delete", (role) => {
    expect(one("IAM::Role", role).ManagedPolicyArns).toBeUndefined();
    expect(permissions(role).filter((line) => /^\S*\*| \*$| Bucket\/\*$|s3:Delete/.test(line))).toEqual([]);
  });

  test.each(roles)("%s can tell a missing key from a forbidden one, and write on a condition", (role) => {
    expect(permissions(role)).toEqual(
      expect.arrayContaining([
        "s3:ListBucket Bucket",
        "s3:GetObject Bucket/jobs/*",
        "s3:PutObject Bucket/jobs/*",
        "sqs:SendMessage Results",
      ]),
    );
  });

  test("a segment can hand over, and shorten its own message's visibility", () => {
    expect(permissions("segmentRole")).toEqual(
      expect.arrayContaining(["sqs:SendMessage Segments", "sqs:ChangeMessageVisibility Segments"]),
    );
  });

  test("each grant opens one way in or out", () => {
    const { Resources } = Template.fromStack(callers).toJSON();
    const granted = (role) => permissions(role, Resources).filter((line) => !line.startsWith("sqs:GetQueue"));
    expect(granted("grantUpload")).toEqual([
      "s3:ListBucket Bucket",
      "s3:GetObject Bucket/outbox/*",
      "s3:PutObject Bucket/inbox/*",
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
  expect(baton.alarms).toHaveLength(alarms.length);
});
