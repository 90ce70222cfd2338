import { describe, expect, it } from "vitest";
import { z } from "zod";
import { parseJson, validate } from "../../../core/input/json.ts";
import { decodeText } from "../../../core/input/text.ts";
import { messageOf } from "../library/files.ts";

describe("decodeText", () => {
  const text = "café €5\nsecond line\n";
  const utf16 = (content) => Buffer.from(content, "utf16le");

  it.each([
    ["a byte-order mark", Buffer.from(`\ufeff${text}`)],
    ["two marks", Buffer.from(`\ufeff\ufeff${text}`)],
    ["UTF-16 LE", utf16(`\ufeff${text}`)],
    ["UTF-16 BE", utf16(`\ufeff${text}`).swap16()],
    ["UTF-16 with no mark", utf16(text)],
    ["Windows-1252", Buffer.from(text.replace("€", "\x80"), "latin1")],
    ["CRLF", Buffer.from(text.replaceAll("\n", "\r\n"))],
    ["CR", Buffer.from(text.replaceAll("\n", "\r"))],
    ["Ctrl-Z", Buffer.from(`${text}\x1a`)],
  ])("reads %s", (_, bytes) => expect(decodeText(bytes, "f")).toBe(text));

  it.each([
    [[0x50, 0x4b, 3, 4, 20], "save the sheet as CSV"],
    [[0x1f, 0x8b, 8], "gzip"],
    [[0xd1, 0xea, 0xeb, 0xe0, 0xe4], "neither UTF-8 nor Windows-1252"],
    [[0xc3, 0xa9, 0x20, 0xe9], "neither UTF-8 nor Windows-1252"],
    [[0x89, 0x50, 0x4e, 0x47, 0, 0, 0, 13], "binary"],
    [[0xef, 0xbb, 0xbf, 0xff], "not valid UTF-8"],
  ])("refuses %j", (bytes, cause) => expect(messageOf(() => decodeText(Uint8Array.from(bytes), "f"))).toContain(cause));
});

describe("parseJson", () => {
  it.each([
    ['{\n  "a": 1,\n}', 'line 2, column 9: JSON allows no comma before "}"'],
    ['{"a": 1, "\\u0061": 2}', "column 10: the key"],
    ['{"a": [1 2]}', 'column 10: expected "," or "]"'],
    ['{"a": NaN}', "expected a value"],
    ['{"a": "C:\\data"}', "backslash"],
    ['{"a": "open', "not closed"],
    ["// note\n{}", "no comments"],
    ["{} {}", "expected the end of the file"],
    ['{"__proto__": 1}', "cannot be a key"],
    ["[".repeat(100_000), "more than 64 levels"],
  ])("places fault %#", (text, cause) => expect(messageOf(() => parseJson(text, "f"))).toContain(cause));

  it("keeps the digits of a long id, and leaves other numbers alone", () => {
    expect(parseJson('{"id": 9007199254740993, "size": 9007199254740992, "job": 9007199254740991}', "f")).toEqual({
      id: "9007199254740993",
      size: 2 ** 53,
      job: 2 ** 53 - 1,
    });
  });
});

it("validate lists several faults, with ids and suggestions", () => {
  const schema = z.object({ jobs: z.array(z.strictObject({ id: z.string(), time_windows: z.array(z.number()) })) });
  const value = {
    jobs: [
      { id: "a", time_window: [] },
      { id: "b", time_windows: ["9"] },
    ],
  };
  expect(messageOf(() => validate(schema, value, "f")).split("\n")).toEqual([
    "f has 3 errors:",
    '  jobs[0].time_windows (id "a"): is required',
    '  jobs[0] (id "a"): unknown key "time_window"; did you mean "time_windows"?',
    '  jobs[1].time_windows[0] (id "b"): expected a number, found "9"',
  ]);
});
