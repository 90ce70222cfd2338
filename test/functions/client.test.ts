import { once } from "node:events";
import { createServer } from "node:http";
import { text } from "node:stream/consumers";
import { expect, it, onTestFinished, vi } from "vitest";
import { BatonClient } from "../../functions/client/index.ts";

/** Gives the replies in turn, and keeps the requests. */
async function serverOf(replies) {
  const requests = [];
  const server = createServer(async (request, response) => {
    requests.push({ url: request.url, headers: request.headers, body: await text(request) });
    const [status, body] = replies(url)[requests.length - 1];
    if (status === "broken off") return void response.writeHead(200).write("{", () => response.destroy());
    response.writeHead(status).end(JSON.stringify(body));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close().closeAllConnections());
  const url = `http://127.0.0.1:${server.address().port}`;
  return { url, requests };
}

it("signs its calls to the API, and not the link to a large plan", async () => {
  const { url, requests } = await serverOf((own) => [
    [303, { url: `${own}/link` }],
    [200, "plan"],
  ]);
  const credentials = { accessKeyId: "key", secretAccessKey: "secret", sessionToken: "token" };
  const client = new BatonClient({ url: `${url}/prod/`, region: "eu-west-1", credentials });
  expect(await client.plan("job", "csv")).toBe('"plan"');
  const [call, link] = requests;
  expect([call.url, call.headers["x-amz-security-token"]]).toEqual(["/prod/jobs/job/plan?format=csv", "token"]);
  expect(call.headers.authorization).toMatch(/^AWS4-HMAC-SHA256 Credential=key\/\d{8}\/eu-west-1\/execute-api\//);
  expect(Object.keys(link.headers).filter((name) => /^(x-amz|authorization)/.test(name))).toEqual([]);
});

it("repeats a failed submission under the same idempotency key", async () => {
  const { url, requests } = await serverOf(() => [
    [502, {}],
    [202, { id: "job" }],
  ]);
  expect(await new BatonClient({ url }).submit({ problem: { jobs: [] } })).toEqual({ id: "job" });
  expect(requests[1].body).toBe(requests[0].body);
  expect(JSON.parse(requests[0].body)).toMatchObject({ problem: '{"jobs":[]}', idempotencyKey: expect.any(String) });
});

it("gives the cause of a refusal, and does not repeat the call", async () => {
  const { url, requests } = await serverOf(() => [[404, { detail: "There is no job" }]]);
  await expect(new BatonClient({ url }).status("job")).rejects.toMatchObject({
    status: 404,
    message: "There is no job",
  });
  expect(requests).toHaveLength(1);
});

it("waits through an outage that outlasts one call's retries, but not for ever", async () => {
  const random = vi.spyOn(Math, "random").mockReturnValue(-0.5);
  onTestFinished(() => random.mockRestore());
  const outage = [["broken off"], ...Array(7).fill([503, { detail: "down" }])];
  const { url } = await serverOf(() => [
    ...outage,
    [200, { status: "finished" }],
    ...outage,
    [404, { detail: "gone" }],
  ]);
  const client = new BatonClient({ url });
  expect(await client.wait("job")).toEqual({ status: "finished" });
  await expect(client.wait("job", { outageSeconds: 0 })).rejects.toThrow("down");
  await expect(client.wait("job")).rejects.toThrow("gone");
});

it.each([
  [{}, "problem: expected a JSON object, or a file's text or bytes, found nothing"],
  [{ problem: null }, "problem: expected a JSON object, or a file's text or bytes, found null"],
  [{ problem: {}, from: 7 }, "from: expected a JSON object, or a file's text or bytes, found 7"],
])("refuses to submit %j, and says why", async (request, cause) => {
  const { url } = await serverOf(() => []);
  const refusal = { name: "ApiError", status: 400, message: `request: ${cause}` };
  await expect(new BatonClient({ url }).submit(request)).rejects.toMatchObject(refusal);
});

it("asks for a link that takes only its file's size", async () => {
  const { url, requests } = await serverOf((own) => [
    [201, { key: "uploads/a", url: `${own}/link` }],
    [200, ""],
    [202, { id: "job" }],
  ]);
  await new BatonClient({ url }).submit({ problem: "é".repeat(300_000) });
  expect([requests[0].body, requests[1].headers["content-length"]]).toEqual(['{"size":600000}', "600000"]);
});
