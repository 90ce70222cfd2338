import { Validations } from "aws-cdk-lib";
import { AuthorizationType, EndpointType, LambdaRestApi, ResponseType, type RestApi } from "aws-cdk-lib/aws-apigateway";
import type { IFunction } from "aws-cdk-lib/aws-lambda";
import type { Construct } from "constructs";

export const STAGE = "api";

const acknowledged = {
  APIG1: "Access logs need a role that is set for the whole account, which a construct must not overwrite.",
  APIG2: "The function validates each request against the schemas behind its OpenAPI document.",
  APIG3: "Every caller is signed in with IAM, and the stage is throttled.",
  APIG6: "Execution logs need the same account-wide role. The function keeps logs of its own.",
  COG4: "Callers are authorized by IAM, not by a user pool.",
};

/** A REST API that passes every signed request to `handler`, which does the routing. */
export function createRestApi(scope: Construct, handler: IFunction): RestApi {
  const api = new LambdaRestApi(scope, "Api", {
    handler,
    restApiName: scope.node.path,
    endpointTypes: [EndpointType.REGIONAL],
    defaultMethodOptions: { authorizationType: AuthorizationType.IAM },
    integrationOptions: { allowTestInvoke: false },
    // Otherwise API Gateway reads each body as UTF-8, and spoils a file in any other encoding.
    binaryMediaTypes: ["*/*"],
    cloudWatchRole: false,
    deployOptions: { stageName: STAGE, throttlingRateLimit: 50, throttlingBurstLimit: 100 },
  });
  // The construct has an output for the URL under a name that people can predict.
  api.node.tryRemoveChild("Endpoint");

  // What API Gateway refuses by itself (unsigned, throttled, too large) has the form of the function's own errors.
  for (const type of [ResponseType.DEFAULT_4XX, ResponseType.DEFAULT_5XX]) {
    api.addGatewayResponse(type.responseType, {
      type,
      responseHeaders: { "Content-Type": "'application/problem+json'" },
      templates: {
        "application/json": '{"title":"$context.error.responseType","detail":$context.error.messageString}',
      },
    });
  }
  for (const [rule, reason] of Object.entries(acknowledged)) {
    Validations.of(api).acknowledge({ id: `AwsSolutions-${rule}`, reason });
  }
  return api;
}
