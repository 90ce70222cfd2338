import { execFileSync } from "node:child_process";
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("..", import.meta.url));
const KERNELS = ["core/routing/search/kernel", "core/engine/precedence/kernel"];
// The kernels check no index and free no memory: an instance is dropped whole.
const FLAGS = [
  ...["-O3", "--enable", "simd", "--runtime", "stub", "--uncheckedBehavior", "always", "--noAssert", "--use", "abort="],
  ...["--transform", "./scripts/inline-calls.mjs", "--disableWarning", "112"],
];

/** Compiles each kernel into a module of one string, which then goes wherever the rest of the core does. */
export function buildKernels(): void {
  const compiler = createRequire(import.meta.url).resolve("assemblyscript/bin/asc.js");
  for (const path of KERNELS) {
    const args = [compiler, `${path}/index.ts`, "--outFile", `${path}.wasm`, ...FLAGS];
    execFileSync(process.execPath, args, { cwd: root, stdio: "inherit" });
    const binary = join(root, `${path}.wasm`);
    const code = `export const code: string = "${readFileSync(binary, "base64")}";\n`;
    writeFileSync(join(root, `${path}.built.ts`), `// Made from kernel/ by \`npm run build\`.\n${code}`);
    rmSync(binary);
  }
}

if (process.argv[1] === fileURLToPath(import.meta.url)) buildKernels();
