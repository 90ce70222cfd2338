import { createHash } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";
import { EXAMPLES } from "../cli/page-settings.ts";

const root = new URL("..", import.meta.url);

/** Turns the report's and the planner's page into modules of strings, which then go wherever the rest of the code does. */
export function buildPage(): void {
  const [script, style] = bundlesOf("core/report/page");
  const hash = (text: string): string => `'sha256-${createHash("sha256").update(text).digest("base64")}'`;
  const allowed = `script-src ${hash(script)}; style-src ${hash(style)}; img-src data:`;
  const policy = `default-src 'none'; ${allowed}; base-uri 'none'; form-action 'none'`;
  writeModule("core/report/page.built.ts", { policy, script, style });

  const [pageScript, pageStyle] = bundlesOf("cli/page");
  const files = EXAMPLES.map(({ file }) => [file, readFileSync(new URL(`examples/${file}`, root), "base64")]);
  writeModule("cli/page.built.ts", { script: pageScript, style: pageStyle, examples: Object.fromEntries(files) });
}

function bundlesOf(folder: string): string[] {
  return ["main.ts", "style.css"].map((entry) => {
    const entryPoints = [fileURLToPath(new URL(`${folder}/${entry}`, root))];
    return buildSync({ entryPoints, bundle: true, minify: true, target: "es2022", write: false }).outputFiles[0].text;
  });
}

function writeModule(path: string, exports: Record<string, string | Record<string, string>>): void {
  const lines = Object.entries(exports).map(([name, value]) => {
    const type = typeof value === "string" ? "string" : "Record<string, string>";
    return `export const ${name}: ${type} = ${JSON.stringify(value)};\n`;
  });
  writeFileSync(new URL(path, root), `// Made from page/ by \`npm run build\`.\n${lines.join("")}`);
}

if (process.argv[1] === fileURLToPath(import.meta.url)) buildPage();
