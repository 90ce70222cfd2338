import { mkdtempSync, rmSync, truncateSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Command } from "commander";
import { afterAll, afterEach, expect, it, vi } from "vitest";
import { addCheckCommand } from "../../cli/check.ts";
import { readInputFile } from "../../cli/problem-file.ts";
import { MAX_FILE_BYTES } from "../../core/input/limits.ts";
import { vrplib } from "../core/library/samples.ts";

const folder = mkdtempSync(join(tmpdir(), "baton-check-"));
afterAll(() => rmSync(folder, { recursive: true }));
afterEach(() => {
  process.exitCode = undefined;
  vi.restoreAllMocks();
});

function save(name, text) {
  writeFileSync(join(folder, name), text);
  return join(folder, name);
}

async function check(plan, ...flags) {
  const log = vi.spyOn(console, "log").mockImplementation(() => {});
  const program = new Command();
  addCheckCommand(program);
  await program.parseAsync(["check", save("problem", vrplib), save("plan", plan), ...flags], { from: "user" });
  return { printed: log.mock.lastCall[0], exitCode: process.exitCode ?? 0 };
}

it("prints the cost of a feasible plan", async () => {
  const plan = "Route #1: 1 2\nRoute #2: 3";
  expect(await check(plan)).toEqual({ printed: "feasible: cost 22", exitCode: 0 });
  const { printed } = await check(plan, "--json", "--rounding", "truncate1");
  expect(JSON.parse(printed)).toMatchObject({ feasible: true, cost: 22.8 });
});

it("lists each broken rule and exits with 1", async () => {
  const { printed, exitCode } = await check("Route #1: 2 3");
  expect(exitCode).toBe(1);
  expect(printed.split("\n")).toEqual([
    'broken: vehicle "1" carries 11 from its start, but holds 10',
    'broken: visit "2" is neither served nor listed as unassigned',
    "note: these names are the problem file's numbers, not those of the .sol file",
    "not feasible, 2 broken rules: cost 20, 1 unassigned",
  ]);
});

it("says why a file cannot be read", async () => {
  await expect(readInputFile(join(folder, "absent"))).rejects.toThrow("absent: there is no such file");
  await expect(readInputFile(folder)).rejects.toThrow("this is a folder");
  truncateSync(save("huge", ""), MAX_FILE_BYTES + 1);
  await expect(readInputFile(join(folder, "huge"))).rejects.toThrow("larger than the limit of 256 MB");
});
