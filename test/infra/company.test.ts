import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { App, Duration, Stack } from "aws-cdk-lib";
import { Template } from "aws-cdk-lib/assertions";
import { Vpc } from "aws-cdk-lib/aws-ec2";
import { EventBus } from "aws-cdk-lib/aws-events";
import { Role, ServicePrincipal } from "aws-cdk-lib/aws-iam";
import { Key } from "aws-cdk-lib/aws-kms";
import { EventType } from "aws-cdk-lib/aws-s3";
import { SnsDestination } from "aws-cdk-lib/aws-s3-notifications";
import { Topic } from "aws-cdk-lib/aws-sns";
import { afterAll, expect, test } from "vitest";
import { solveAndWait } from "../../examples/step-functions.ts";
import { Baton } from "../../infra/index.ts";
import { linesOf, resourcesOf, target, text } from "./template.ts";

// One stack with every prop that a company may need, and a caller in another account.
const outdir = mkdtempSync(join(tmpdir(), "baton-synth-"));
afterAll(() => rmSync(outdir, { recursive: true }));

const app = new App({ outdir, context: JSON.parse(readFileSync("cdk.json", "utf8")).context });
const [stack, partner] = ["111111111111", "222222222222"].map(
  (account) => new Stack(app, `Account${account[0]}`, { env: { account, region: "eu-west-1" } }),
);
const topic = new Topic(stack, "Pager");
const baton = new Baton(stack, "Baton", {
  encryptionKey: new Key(stack, "Key"),
  vpc: new Vpc(stack, "Vpc", { availabilityZones: ["eu-west-1a"] }),
  eventBus: new EventBus(stack, "Bus"),
  alarmTopic: topic,
  retention: Duration.days(7),
  separateCallers: true,
  dashboard: false,
});
baton.bucket.addEventNotification(EventType.OBJECT_CREATED, new SnsDestination(topic), { prefix: "outbox/" });
baton.bucket.enableEventBridgeNotification();
solveAndWait(stack, baton);
const assumedBy = new ServicePrincipal("ec2.amazonaws.com");
for (const role of [
  new Role(stack, "Caller", { assumedBy }),
  new Role(partner, "Caller", { assumedBy, roleName: "caller" }),
]) {
  for (const grant of ["grantUpload", "grantSendRequests", "grantConsumeResults", "grantInvokeApi"]) baton[grant](role);
}

const { Resources } = Template.fromStack(stack).toJSON();
const { all, one, permissions, statements } = resourcesOf(Resources);
const [bucket] = all("S3::Bucket");
const functions = ["segment", "intake", "api", "deadletter"];
const OWN = ["$", "{aws:userid}"].join("");

test("a user's notifications are added to the inbox's, and do not replace it", () => {
  const added = Object.values(Resources).find(({ Type }) => Type === "Custom::S3BucketNotifications").Properties;
  // Unless it manages the bucket, the CDK's handler keeps the notifications that it finds, also when it is removed.
  expect(added).toMatchObject({
    Managed: false,
    NotificationConfiguration: { EventBridgeConfiguration: {}, TopicConfigurations: [{}] },
  });
  expect(bucket.NotificationConfiguration.QueueConfigurations.map(({ Queue }) => target(Queue))).toEqual(["Uploads"]);
});

test("the key encrypts the bucket, the queues and the logs, and all who need it may use it", () => {
  const [{ ServerSideEncryptionByDefault, BucketKeyEnabled }] =
    bucket.BucketEncryption.ServerSideEncryptionConfiguration;
  const keys = [
    ServerSideEncryptionByDefault.KMSMasterKeyID,
    ...all("SQS::Queue").map(({ KmsMasterKeyId }) => KmsMasterKeyId),
    ...all("Logs::LogGroup").map(({ KmsKeyId }) => KmsKeyId),
  ];
  expect([keys.map(target), BucketKeyEnabled]).toEqual([Array(14).fill("Key"), true]);
  for (const role of [...functions.map((name) => `${name}Role`), "Caller"]) {
    expect(permissions(role)).toEqual(expect.arrayContaining(["kms:Decrypt Key", "kms:GenerateDataKey Key"]));
  }
  const services = all("KMS::Key")[0].KeyPolicy.Statement.flatMap(({ Principal }) => Principal.Service ?? []);
  expect(new Set(services)).toEqual(new Set(["s3.amazonaws.com", "logs.eu-west-1.amazonaws.com"]));
});

test("each function runs in the VPC, and may make its network interfaces", () => {
  for (const name of functions) {
    expect(one("Lambda::Function", `${name}Function`).VpcConfig.SubnetIds.map(target)).toEqual([
      "VpcPrivateSubnet1Subnet",
    ]);
    expect(one("IAM::Role", `${name}Role`).ManagedPolicyArns.map(text).join()).toMatch(
      /AWSLambdaVPCAccessExecutionRole$/,
    );
  }
});

test("each alarm tells the topic, and there is no dashboard", () => {
  expect(all("CloudWatch::Alarm").map(({ AlarmActions }) => target(AlarmActions[0]))).toEqual(Array(18).fill("Pager"));
  expect(all("CloudWatch::Dashboard")).toEqual([]);
});

test("nothing outlasts the retention", () => {
  const rules = bucket.LifecycleConfiguration.Rules.filter(({ ExpirationInDays }) => ExpirationInDays === 7);
  expect(rules.map(({ Prefix }) => Prefix).sort()).toEqual(["checkpoints/", "inbox/", "jobs/", "outbox/", "uploads/"]);
});

test("a caller reaches only its own folders of the bucket", () => {
  expect(permissions("Caller").filter((line) => /^s3:.*Object/.test(line))).toEqual([
    `s3:GetObject Bucket/outbox/${OWN}/*`,
    `s3:PutObject Bucket/inbox/${OWN}/*`,
    `s3:PutObject Bucket/uploads/${OWN}/*`,
  ]);
  expect(statements("Caller").filter(({ Action }) => Action === "s3:ListBucket")).toMatchObject([
    { Condition: { StringLike: { "s3:prefix": [`inbox/${OWN}/*`, `outbox/${OWN}/*`] } } },
  ]);
  expect(one("Lambda::Function", "apiFunction").Environment.Variables.BATON_SEPARATE_CALLERS).toBe("true");
});

test("another account's role is allowed on both sides, as AWS requires", () => {
  const theirs = resourcesOf(Template.fromStack(partner).toJSON().Resources);
  expect(theirs.permissions("Caller")).toEqual(
    expect.arrayContaining([
      `s3:PutObject arn:AWS::Partition:s3:::${bucket.BucketName["Fn::Join"][1][0]}*/inbox/${OWN}/*`,
      "sqs:SendMessage arn:AWS::Partition:sqs:eu-west-1:111111111111:*",
      "execute-api:Invoke arn:AWS::Partition:execute-api:eu-west-1:111111111111:*/api/*/*",
    ]),
  );
  for (const { Action, Condition } of theirs.statements("Caller")) {
    if (/s3:/.test(Action)) expect(Condition.StringEquals).toEqual({ "aws:ResourceAccount": "111111111111" });
  }
  const policies = [...all("S3::BucketPolicy"), ...all("SQS::QueuePolicy")].map(({ PolicyDocument }) => PolicyDocument);
  const ours = [...policies, all("ApiGateway::RestApi")[0].Policy]
    .flatMap(({ Statement }) => Statement)
    .filter(({ Principal }) => /222222222222:role\/caller/.test(JSON.stringify(Principal)));
  expect(ours.flatMap(linesOf)).toEqual(
    expect.arrayContaining([
      `s3:PutObject Bucket/inbox/${OWN}/*`,
      "sqs:SendMessage Requests",
      "sqs:ReceiveMessage Results",
      "execute-api:Invoke execute-api:/*",
    ]),
  );
});

test("a rule hears of this deployment's jobs alone, on the bus that the functions write to", () => {
  const [{ EventPattern, EventBusName }] = all("Events::Rule");
  expect(EventPattern).toEqual({
    source: ["baton"],
    "detail-type": ["Job Ended"],
    detail: { deployment: ["Account1/Baton"], labels: { taskToken: [{ exists: true }] } },
  });
  const { BATON_EVENT_BUS, BATON_NAME } = one("Lambda::Function", "segmentFunction").Environment.Variables;
  expect([target(EventBusName), target(BATON_EVENT_BUS), BATON_NAME]).toEqual(["Bus", "Bus", "Account1/Baton"]);
  expect(permissions("segmentRole")).toContain("events:PutEvents Bus");
});
