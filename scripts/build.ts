import { execFileSync } from "node:child_process";
import { existsSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { handlerNames } from "../infra/bundle.ts";
import { buildKernels } from "./build-kernels.ts";
import { buildPage } from "./build-page.ts";

const root = fileURLToPath(new URL("..", import.meta.url));

export const commandEntries = ["cli/main.ts", "cli/worker.ts"];
const exportedEntries = ["index.ts", "functions/index.ts", "functions/client/index.ts", "infra/index.ts"];
/** The construct bundles each of these by its path. */
const handlerEntries = handlerNames.map((name) => `functions/lambda/${name}.ts`);

/** Entries share chunks, so there is one copy of each class. Chunks lie one folder deep, as their sources mostly do. */
export async function bundle(entryPoints: string[], outdir: string): Promise<void> {
  await build({
    absWorkingDir: root,
    entryPoints,
    outdir,
    outbase: root,
    chunkNames: "chunks/[name]-[hash]",
    bundle: true,
    splitting: true,
    packages: "external",
    platform: "node",
    format: "esm",
    target: "node20",
    // Inlines the numeric constants that bundling would otherwise turn into variables, which the hot loops feel.
    minifySyntax: true,
    logLevel: "warning",
  });
}

function emitDeclarations(outdir: string): void {
  const compiler = join(dirname(createRequire(import.meta.url).resolve("typescript/package.json")), "bin/tsc");
  const flags = ["--declaration", "--emitDeclarationOnly", "--noCheck", "--outDir", outdir];
  execFileSync(process.execPath, [compiler, "--project", join(root, "tsconfig.build.json"), ...flags], {
    stdio: "inherit",
  });
}

const dist = join(root, "dist");
/** `npx baton` in a clone runs `prepare` with no output, and a second build would make it seem to hang. */
const isBuiltForNpx =
  process.env.npm_command === "exec" && process.env.npm_lifecycle_event === "prepare" && existsSync(dist);

if (process.argv[1] === fileURLToPath(import.meta.url) && !isBuiltForNpx) {
  rmSync(dist, { recursive: true, force: true });
  buildPage();
  buildKernels();
  await bundle([...commandEntries, ...exportedEntries, ...handlerEntries], dist);
  emitDeclarations(dist);
}
