import { createHash } from "node:crypto";
import { writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";

const folder = new URL("../core/report/", import.meta.url);

/** Turns the report's script and style into a module of strings, which then goes wherever the rest of the core does. */
export function buildPage(): void {
  const [script, style] = ["page/main.ts", "page/style.css"].map((entry) => {
    const entryPoints = [fileURLToPath(new URL(entry, folder))];
    return buildSync({ entryPoints, bundle: true, minify: true, target: "es2022", write: false }).outputFiles[0].text;
  });
  const hash = (text: string): string => `'sha256-${createHash("sha256").update(text).digest("base64")}'`;
  const allowed = `script-src ${hash(script)}; style-src ${hash(style)}; img-src data:`;
  const policy = `default-src 'none'; ${allowed}; base-uri 'none'; form-action 'none'`;
  const lines = Object.entries({ policy, script, style }).map(
    ([name, text]) => `export const ${name}: string = ${JSON.stringify(text)};\n`,
  );
  writeFileSync(new URL("page.built.ts", folder), `// Made from page/ by \`npm run build\`.\n${lines.join("")}`);
}

if (process.argv[1] === fileURLToPath(import.meta.url)) buildPage();
