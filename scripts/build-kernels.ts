import { execFileSync } from "node:child_process";
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("..", import.meta.url));
/** For each kernel: the names of its builds, and the constants of each. */
const KERNELS: Record<string, Record<string, string[]>> = {
  // Its columns lie at fixed addresses. Making room for the largest problem costs a full garbage collection, which a small one is spared.
  "core/routing/search/kernel": { smallCode: ["SLOT_BITS=17"], largeCode: ["SLOT_BITS=21"] },
  "core/engine/precedence/kernel": { code: [] },
};
// The kernels check no index and free no memory: an instance is dropped whole.
const FLAGS = [
  ...["-O3", "--enable", "simd", "--runtime", "stub", "--uncheckedBehavior", "always", "--noAssert", "--use", "abort="],
  ...["--transform", "./scripts/inline-calls.mjs", "--disableWarning", "112"],
];

/** Compiles each kernel into a module of strings, which then goes wherever the rest of the core does. */
export function buildKernels(): void {
  const compiler = createRequire(import.meta.url).resolve("assemblyscript/bin/asc.js");
  for (const [path, builds] of Object.entries(KERNELS)) {
    const binary = join(root, `${path}.wasm`);
    const lines = Object.entries(builds).map(([name, constants]) => {
      const uses = constants.flatMap((constant) => ["--use", constant]);
      execFileSync(process.execPath, [compiler, `${path}/index.ts`, "--outFile", binary, ...FLAGS, ...uses], {
        cwd: root,
        stdio: "inherit",
      });
      return `export const ${name}: string = "${readFileSync(binary, "base64")}";\n`;
    });
    writeFileSync(join(root, `${path}.built.ts`), `// Made from kernel/ by \`npm run build\`.\n${lines.join("")}`);
    rmSync(binary);
  }
}

if (process.argv[1] === fileURLToPath(import.meta.url)) buildKernels();
