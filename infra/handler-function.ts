import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { RemovalPolicy, Validations } from "aws-cdk-lib";
import { Role, ServicePrincipal } from "aws-cdk-lib/aws-iam";
import { Architecture, Code, type FunctionOptions, Function as Lambda, Runtime } from "aws-cdk-lib/aws-lambda";
import { LogGroup, RetentionDays } from "aws-cdk-lib/aws-logs";
import { Construct } from "constructs";
import { bundleHandler, type HandlerName } from "./bundle.ts";

/** One of the handlers as a Lambda, with a log group and a role that may at first only write to it. */
export function createFunction(
  parent: Construct,
  name: HandlerName,
  models: readonly string[],
  options: FunctionOptions,
): Lambda {
  const scope = new Construct(parent, name);
  const logGroup = new LogGroup(scope, "Logs", {
    retention: RetentionDays.ONE_MONTH,
    removalPolicy: RemovalPolicy.DESTROY,
  });
  const role = new Role(scope, "Role", { assumedBy: new ServicePrincipal("lambda.amazonaws.com") });
  logGroup.grantWrite(role);
  Validations.of(role).acknowledge({
    id: "AwsSolutions-IAM5",
    reason: "The only wildcards stand for the keys under one prefix of the stack's own bucket.",
  });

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
