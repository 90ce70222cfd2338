import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { check } from "../core/library/files.ts";
import { Cloud } from "./cloud.ts";

const example = (name) => readFileSync(`examples/${name}`);
const defaults = { count: 2, capacity: 500, speedKmh: 30, depot: "warehouse" };

it("answers a workbook in the inbox with a workbook, and a list with the fleet in its metadata", async () => {
  const cloud = new Cloud();
  cloud.upload("inbox/week.xlsx", example("orders.xlsx"), { "baton-steps": "20" });
  cloud.upload("inbox/stops.csv", example("stops.csv"), {
    "baton-steps": "20",
    "baton-defaults": JSON.stringify(defaults),
  });
  await cloud.run();
  const plan = cloud.s3.objects.get("outbox/week.xlsx/plan.xlsx").body;
  expect(check(example("orders.xlsx"), plan).brokenRules).toEqual([]);
  expect(cloud.s3.json("outbox/stops.csv/result.json").totals).toMatchObject({ routes: 2, served: 5 });
  expect(cloud.s3.keys("outbox/stops.csv/")).not.toContain("outbox/stops.csv/plan.xlsx");
});

it("takes a fleet and a mapping in a message, and gives the plan as a workbook through API Gateway", async () => {
  const cloud = new Cloud();
  const problem = String(example("stops.csv")).replace("Latitude", "Breite");
  const reading = { tables: { "fleet.csv": String(example("fleet.csv")) }, columns: { Breite: "lat" } };
  cloud.send("requests", { problem, options: { steps: 20, ...reading } });
  await cloud.run();
  const [{ id, status }] = cloud.results;
  const { text } = await cloud.call("GET", `/jobs/${id}/plan?format=xlsx`);
  expect([status, check(problem, Buffer.from(text, "base64"), reading).brokenRules]).toEqual(["finished", []]);
});

it("does not take a request with another fleet for a repeat", async () => {
  const cloud = new Cloud();
  const submit = (count) => {
    const options = { steps: 1, defaults: { ...defaults, count } };
    return cloud.call("POST", "/jobs", { problem: String(example("stops.csv")), options, idempotencyKey: "k" });
  };
  expect([(await submit(2)).status, (await submit(3)).status]).toEqual([202, 409]);
});
