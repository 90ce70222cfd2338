import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { ArnFormat, RemovalPolicy, type Stack, Validations } from "aws-cdk-lib";
import { ManagedPolicy, PolicyStatement, Role, ServicePrincipal } from "aws-cdk-lib/aws-iam";
import type { IKey } from "aws-cdk-lib/aws-kms";
import { Architecture, Code, type FunctionOptions, Function as Lambda, Runtime } from "aws-cdk-lib/aws-lambda";
import { LogGroup, RetentionDays } from "aws-cdk-lib/aws-logs";
import { Construct } from "constructs";
import { bundleHandler, type HandlerName } from "./bundle.ts";

/** CloudWatch Logs uses a key as itself, not as the function that logs. */
export function letLogsUse(key: IKey, stack: Stack): void {
  const groups = {
    service: "logs",
    resource: "log-group",
    resourceName: "*",
    arnFormat: ArnFormat.COLON_RESOURCE_NAME,
  };
  key.addToResourcePolicy(
    new PolicyStatement({
      principals: [new ServicePrincipal(`logs.${stack.region}.amazonaws.com`)],
      actions: ["kms:Encrypt", "kms:Decrypt", "kms:ReEncrypt*", "kms:GenerateDataKey*", "kms:DescribeKey"],
      resources: ["*"],
      conditions: { ArnLike: { "kms:EncryptionContext:aws:logs:arn": stack.formatArn(groups) } },
    }),
  );
}

/** One of the handlers as a Lambda, with a log group and a role that may at first only write to it. */
export function createFunction(
  parent: Construct,
  name: HandlerName,
  models: readonly string[],
  { encryptionKey, ...options }: FunctionOptions & { encryptionKey?: IKey },
): Lambda {
  const scope = new Construct(parent, name);
  const logGroup = new LogGroup(scope, "Logs", {
    retention: RetentionDays.ONE_MONTH,
    removalPolicy: RemovalPolicy.DESTROY,
    encryptionKey,
  });
  const role = new Role(scope, "Role", { assumedBy: new ServicePrincipal("lambda.amazonaws.com") });
  logGroup.grantWrite(role);
  Validations.of(role).acknowledge({
    id: "AwsSolutions-IAM5",
    reason: "The only wildcards stand for the keys under one prefix of the stack's own bucket.",
  });
  if (options.vpc) {
    role.addManagedPolicy(ManagedPolicy.fromAwsManagedPolicyName("service-role/AWSLambdaVPCAccessExecutionRole"));
    Validations.of(role).acknowledge({
      id: "AwsSolutions-IAM4",
      reason: "Lambda makes a function's network interfaces with its role, and they have no ARN to name beforehand.",
    });
  }

  Validations.of(scope).acknowledge({
    id: "AwsSolutions-L1",
    reason: "Node 24 is a long-term release, and the one that the bundles are tested on.",
  });

  const folder = mkdtempSync(join(tmpdir(), "baton-bundle-"));
  try {
    bundleHandler(name, models, folder);
    // The CDK copies the folder into its assembly before this constructor returns.
    return new Lambda(scope, "Function", {
      runtime: Runtime.NODEJS_24_X,
      architecture: Architecture.ARM_64,
      code: Code.fromAsset(folder),
      handler: "index.handler",
      role,
      logGroup,
      ...options,
    });
  } finally {
    rmSync(folder, { recursive: true });
  }
}
