import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { environmentNames } from "../../functions/deployment.ts";
import { bundleHandler } from "../../infra/bundle.ts";
import { clientEnvironment } from "../../scripts/emulators/environment.ts";

// No node_modules lies above this folder, as none does on Lambda.
const folder = mkdtempSync(join(tmpdir(), "baton bundle's-"));
afterAll(() => rmSync(folder, { recursive: true }));

function modelFile(name, source) {
  writeFileSync(join(folder, name), source);
  return join(folder, name);
}

test("a bundle stands alone, and its models share the handler's copy of the package", () => {
  const model = modelFile(
    "picky.ts",
    `import { InputError } from "baton-solver";
     export default { name: "picky", open(): never { throw new InputError("picky likes nothing"); } };`,
  );
  const bundle = bundleHandler("api", [model], join(folder, "api"));
  const event = {
    httpMethod: "POST",
    path: "/jobs",
    body: JSON.stringify({ problem: {}, options: { model: "picky" } }),
  };
  const script = `const { handler } = await import(process.argv[1]);
    console.log(JSON.stringify(await handler(${JSON.stringify(event)})));`;
  const settings = Object.fromEntries(Object.values(environmentNames).map((name) => [name, "1"]));
  const env = { ...clientEnvironment("http://127.0.0.1:9"), ...settings, BATON_OSRM: "" };

  const output = execFileSync(process.execPath, ["--input-type=module", "--eval", script, bundle], { env });
  expect(JSON.parse(output)).toMatchObject({ statusCode: 400, body: expect.stringContaining("picky likes nothing") });
});

test("a model without a default export is refused by its file's name", () => {
  const model = modelFile("named.ts", "export const model = {};");
  expect(() => bundleHandler("segment", [model], join(folder, "segment"))).toThrow(/named\.ts.*"default"/);
});
