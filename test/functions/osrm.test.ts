import { expect, it } from "vitest";
import { parseServerUrls } from "../../core/input/server-urls.ts";
import { OsrmServers } from "../../functions/adapters/osrm.ts";
import { fakeOsrm, metresBetween, spot } from "./fake-osrm.ts";

const places = Array.from({ length: 45 }, (_, at) => [spot(at).lon, spot(at).lat]);
const few = places.slice(0, 2);

async function connect(path = "") {
  const [osrm, pauses] = [await fakeOsrm(), []];
  const servers = new OsrmServers({ car: osrm.url + path }, async (seconds) => void pauses.push(seconds));
  return { osrm, pauses, servers };
}

const answering = (status, body, headers) => (_, response) =>
  response.writeHead(status, headers).end(typeof body === "string" ? body : JSON.stringify(body));

it("finds a low limit once, and puts each block in its place", async () => {
  const { osrm, servers } = await connect();
  osrm.limit = 20;
  const { distances } = await servers.table("car", places.slice(5), places);
  expect([...distances]).toEqual(places.slice(5).flatMap((from) => places.map((to) => metresBetween(from, to))));
  osrm.requests.length = 0;
  await servers.table("car", places, places);
  expect(osrm.requests.filter(({ from, to }) => from.length * to.length > 400)).toEqual([]);
});

it("rounds legs, lifts negative ones, and takes a null in either matrix for no road", async () => {
  const { osrm, servers } = await connect();
  const [distances, durations] = [[[2.5, 3.5, -0.7, null, 9]], [[1.4, 1.6, 0, 9, null]]];
  osrm.fault = answering(200, { code: "Ok", sources: [{ distance: 3 }], distances, durations });
  const table = await servers.table("car", places.slice(9, 10), places.slice(0, 5));
  expect([...table.distances]).toEqual([2, 4, 0, Infinity, Infinity]);
  expect([...table.durations]).toEqual([1, 2, 0, Infinity, Infinity]);
});

it("outlasts a dropped connection, a 503 and a 429", async () => {
  const { osrm, pauses, servers } = await connect();
  const faults = [(_, response) => response.destroy(), answering(503, ""), answering(429, "")];
  osrm.fault = (...call) => faults.shift()?.(...call);
  expect((await servers.table("car", few, few)).distances[1]).toBe(metresBetween(...few));
  expect(pauses).toEqual([0.5, 1, 2]);
});

it.each([
  [answering(502, "Bad gateway"), "does not answer: HTTP status 502 (5 attempts)", 5],
  [answering(200, "<html>"), "it is not OSRM's, and has the HTTP status 200", 1],
  [answering(302, "", { location: "/a/b/c/1,1" }), "has the HTTP status 302", 1],
  [answering(400, { code: "NoSegment", message: "None" }), 'refuses the request with "NoSegment": "None"', 1],
  [answering(400, { code: "TooBig" }), "refuses even the smallest request", 7],
  [answering(200, { code: "Ok", sources: [], durations: [] }), '"distances" is missing', 1],
  [answering(200, { code: "Ok", sources: [], durations: [], distances: [] }), "its table has the wrong size", 1],
])("names the server and the cause, but not its key: %#", async (fault, cause, requests) => {
  const { osrm, servers } = await connect("/secret/?key=secret");
  osrm.fault = fault;
  const { message } = await servers.table("car", few, few).catch((error) => error);
  expect(message).toContain(`The OSRM server for "car" at ${new URL(osrm.url).host} `);
  expect(message).toContain(cause);
  expect(message).not.toContain("secret");
  expect(osrm.requests).toHaveLength(requests);
  expect(osrm.requests[0].url).toMatch(/^\/secret\/table\/v1\/driving\/.*\?key=secret&annotations/);
});

it("gives up on a server that hangs when its caller's time is over", async () => {
  const { osrm, pauses, servers } = await connect();
  const time = new AbortController();
  osrm.fault = () => time.abort() ?? true;
  await expect(servers.table("car", few, few, time.signal)).rejects.toThrow("the time for it ran out");
  expect(pauses).toEqual([]);
});

it("joins the parts of a long route", async () => {
  const { servers } = await connect();
  const through = Array.from({ length: 230 }, (_, at) => [10 + at / 8, 50 - at / 8]);
  expect((await servers.route("car", through)).filter((_, at) => at % 2 === 0)).toEqual(through);
});

it("reads servers from words", () => {
  expect(parseServerUrls(["http://127.0.0.1:1/?key=a", "bike=http://127.0.0.1:2"], "--osrm")).toEqual({
    default: "http://127.0.0.1:1/?key=a",
    bike: "http://127.0.0.1:2",
  });
});

it.each([
  [["127.0.0.1:5000"], "expected an http or https URL"],
  [["car="], '"car": expected an http or https URL'],
  [["a b=http://127.0.0.1:1"], "a profile's name is a letter"],
  [["http://me:secret@127.0.0.1:1"], "cannot hold a user or a password"],
  [["http://127.0.0.1:1", "http://127.0.0.1:2"], "has two servers"],
])("refuses the servers %j", (words, cause) => {
  expect(() => parseServerUrls(words, "--osrm")).toThrow(cause);
});
