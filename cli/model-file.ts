import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import type { BuildFailure, Plugin } from "esbuild";
import { InputError } from "../core/input/input-error.ts";
import { checkedModel } from "../core/library/definition-checks.ts";
import type { UserModel } from "../core/library/problem.ts";
import { messageOf } from "../functions/relay/errors.ts";
import { readInputFile } from "./problem-file.ts";

const LIBRARY = "baton-solver";
/** Standard output is for the plan. */
const LOGS_TO_STDERR = "const console = new globalThis.console.Console(globalThis.process.stderr);";

/** A model must use this process's copy of the engine, whether or not another is installed beside its file. */
const runningLibrary: Plugin = {
  name: LIBRARY,
  setup(build) {
    build.onResolve({ filter: /^baton-solver$/ }, () => ({ path: LIBRARY, namespace: LIBRARY }));
    build.onLoad({ filter: /.*/, namespace: LIBRARY }, async () => {
      const library = await import("../index.ts");
      Object.assign(globalThis, { [Symbol.for(LIBRARY)]: library });
      return { contents: `export const { ${Object.keys(library)} } = globalThis[Symbol.for("${LIBRARY}")];` };
    });
  },
};

/** Loads TypeScript or JavaScript files whose default exports are models. */
export async function loadModels(paths: readonly string[]): Promise<UserModel[]> {
  const models: UserModel[] = [];
  for (const path of paths) models.push(checkedModel((await importFile(path)).default, models, path));
  return models;
}

async function importFile(path: string): Promise<{ default?: unknown }> {
  await readInputFile(path);
  const { build } = await import("esbuild");
  const folder = await mkdtemp(join(tmpdir(), "baton-model-"));
  const outfile = join(folder, "model.mjs");
  const url = JSON.stringify(pathToFileURL(path).href);
  try {
    await build({
      entryPoints: [resolve(path)],
      outfile,
      bundle: true,
      platform: "node",
      format: "esm",
      plugins: [runningLibrary],
      define: { "import.meta.url": url },
      banner: { js: `const require = (await import("node:module")).createRequire(${url}); ${LOGS_TO_STDERR}` },
      sourcemap: "inline",
      sourcesContent: false,
      logLevel: "silent",
    });
    // So that a hook's error names the line in the model's file, not in the bundle.
    process.setSourceMapsEnabled(true);
    return await import(pathToFileURL(outfile).href);
  } catch (error) {
    const fault = (error as Partial<BuildFailure>).errors?.[0];
    const place = fault?.location ? `${fault.location.file}: line ${fault.location.line}` : path;
    throw new InputError(`${place}: ${fault?.text ?? messageOf(error)}`);
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}
