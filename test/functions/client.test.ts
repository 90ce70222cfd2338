import { once } from "node:events";
import { createServer } from "node:http";
import { text } from "node:stream/consumers";
import { expect, it, onTestFinished } from "vitest";
import { BatonClient } from "../../functions/client/index.ts";

/** Gives the replies in turn, and keeps the requests. */
async function serverOf(replies) {
  const requests = [];
  const server = createServer(async (request, response) => {
    requests.push({ url: request.url, headers: request.headers, body: await text(request) });
    const [status, body] = replies(url)[requests.length - 1];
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
