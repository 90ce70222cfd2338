import { App, Duration, Stack } from "aws-cdk-lib";
import { Baton } from "./baton.ts";

// The app behind cdk.json. It takes the construct's props as context: `cdk deploy -c concurrency=50`.
const app = new App();

function setting<Value>(name: string, parse: (text: string) => Value): Value | undefined {
  const value: unknown = app.node.tryGetContext(name);
  return value === undefined ? undefined : parse(String(value));
}

new Baton(new Stack(app, "Baton"), "Baton", {
  memorySize: setting("memorySize", Number),
  segmentTime: setting("segmentSeconds", (text) => Duration.seconds(Number(text))),
  maxSolveTime: setting("maxSolveSeconds", (text) => Duration.seconds(Number(text))),
  concurrency: setting("concurrency", Number),
  models: setting("models", (text) => text.split(",")),
});
