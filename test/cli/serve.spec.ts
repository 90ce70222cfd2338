import { readFileSync } from "node:fs";
import { expect, it, vi } from "vitest";
import { BatonClient } from "../../functions/client/index.ts";
import { routingProblem, shopProblem } from "../functions/problems.ts";
import { buildCommand } from "./command.ts";

const { start, runHere, read, write } = await buildCommand();
write("routes.vrp", routingProblem(60));
const patience = { timeout: 30_000, interval: 20 };

async function serve(flags: string) {
  const server = start(`serve --port 0 --threads 1 ${flags}`.trim());
  const url = (await vi.waitUntil(() => server.output.stdout, patience)).trim();
  return { ...server, url, client: new BatonClient({ url }), baton: (line) => runHere(`${line} --url ${url}`) };
}

it("serves the commands that follow a job", async () => {
  const { baton, client, child, done, url } = await serve("");
  expect((await baton("submit routes.vrp --steps 50 --wait --output plan.sol")).stderr).toContain(
    "finished (stepLimit)",
  );
  expect(read("plan.sol")).toMatch(/^Route #1/);

  const id = (await baton("submit routes.vrp --time 600 --label depot=north --label day=1+1")).stdout.trim();
  await vi.waitUntil(async () => (await client.status(id)).score, patience);
  expect((await client.cancel(id)).status).toBe("cancelled");
  const resumed = JSON.parse((await baton(`resume ${id} --steps 10 --wait`)).stdout);
  expect(resumed).toMatchObject({ id, status: "finished", run: 2 });

  expect(resumed).toMatchObject(JSON.parse((await baton(`status ${id}`)).stdout));
  expect((await baton(`result ${id} --format sol`)).stdout).toContain(`Cost ${-resumed.score.soft}`);
  expect((await baton(`cancel ${id}`)).stderr).toContain("finished");
  expect((await baton("list")).stdout).toMatch(new RegExp(`^${id} .* finished .* routes.vrp\\n.* routes.vrp\\n$`));
  expect((await baton("list --label day=1+1 --label depot --status finished")).stdout).toMatch(
    new RegExp(`^${id} .*\\n$`),
  );
  expect((await baton("submit routes.vrp --label depot")).stderr).toContain("give its value too");
  expect(await baton(`delete ${id}`)).toEqual({ code: 0, stdout: "", stderr: `deleted job ${id}\n` });
  expect((await baton(`status ${id}`)).stderr).toContain("has been deleted");
  expect(await baton("doctor")).toMatchObject({ code: 0, stdout: expect.stringMatching(/^(ok .*\n){7}$/) });
  expect(await baton("status nothing")).toEqual({ code: 2, stdout: "", stderr: 'error: There is no job "nothing"\n' });

  write("orders.xlsx", readFileSync("examples/orders.xlsx"));
  await baton("submit orders.xlsx --steps 5 --wait --output plan.xlsx");
  expect((await runHere("check orders.xlsx plan.xlsx")).code).toBe(0);

  const large = await client.submit({
    problem: `${"# remark\n".repeat(70_000)}${shopProblem(4)}`,
    options: { steps: 5 },
  });
  expect((await client.wait(large.id)).status).toBe("finished");

  const fromPage = (origin) => fetch(`${url}/jobs`, { headers: { origin } }).then((response) => response.status);
  expect([await fromPage("http://localhost:3000"), await fromPage("https://example.com")]).toEqual([200, 403]);
  child.kill("SIGINT");
  expect((await done).code).toBe(0);
});

it("continues its jobs after being killed", async () => {
  const first = await serve("--state jobs");
  const { id } = await first.client.submit({ problem: routingProblem(60), options: { time: 0.5, segment: 0.02 } });
  await vi.waitUntil(async () => (await first.client.status(id)).segments > 1, patience);
  first.child.kill("SIGKILL");
  await first.done;
  const { client } = await serve("--state jobs");
  expect(await client.wait(id)).toMatchObject({ status: "finished", stopReason: "timeLimit", run: 1 });
});
