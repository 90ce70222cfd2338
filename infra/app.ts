import { App, Duration, Stack } from "aws-cdk-lib";
import { parseServerUrls } from "../core/input/server-urls.ts";
import { Baton } from "./baton.ts";

// The app behind cdk.json. It takes the construct's props as context: `cdk deploy -c concurrency=50`.
const app = new App();

function setting<Value>(name: string, parse: (text: string) => Value): Value | undefined {
  const value: unknown = app.node.tryGetContext(name);
  return value === undefined ? undefined : parse(String(value));
}

function flag(text: string): boolean {
  if (text !== "true" && text !== "false") throw new RangeError(`Baton: expected true or false, not "${text}".`);
  return text === "true";
}

export const baton = new Baton(new Stack(app, "Baton"), "Baton", {
  memorySize: setting("memorySize", Number),
  segmentTime: setting("segmentSeconds", (text) => Duration.seconds(Number(text))),
  maxSolveTime: setting("maxSolveSeconds", (text) => Duration.seconds(Number(text))),
  concurrency: setting("concurrency", Number),
  models: setting("models", (text) => text.split(",")),
  osrm: setting("osrm", (text) => parseServerUrls(text.split(","), "Baton: osrm")),
  maxJobDollars: setting("maxJobDollars", Number),
  maxDailyDollars: setting("maxDailyDollars", Number),
  retention: setting("retentionDays", (text) => Duration.days(Number(text))),
  separateCallers: setting("separateCallers", flag),
  dashboard: setting("dashboard", flag),
});
