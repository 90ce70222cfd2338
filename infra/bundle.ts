import { extname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";

/** The files of functions/lambda that export `createHandler`. */
export const handlerNames = ["segment", "intake", "api", "dead-letter"] as const;
export type HandlerName = (typeof handlerNames)[number];

/** Bundles a handler, the AWS SDK and the models at the given absolute paths into `folder`. Returns the file's path. */
export function bundleHandler(name: HandlerName, models: readonly string[], folder: string): string {
  const outfile = join(folder, "index.mjs");
  const entry = [
    `import { createHandler } from ${JSON.stringify(ownModule(`functions/lambda/${name}`))};`,
    ...models.map((path, index) => `import model${index} from ${JSON.stringify(path)};`),
    `export const handler = createHandler([${models.map((_, index) => `model${index}`).join(", ")}]);`,
  ];
  buildSync({
    stdin: { contents: entry.join("\n"), resolveDir: process.cwd(), sourcefile: `${name}-entry.js` },
    outfile,
    bundle: true,
    platform: "node",
    target: "node24",
    format: "esm",
    // A model must share the handler's copy of the engine, wherever its file lies.
    alias: { "baton-solver": ownModule("index") },
    // The SDK's ES modules shed their unused commands; its CommonJS files do not.
    mainFields: ["module", "main"],
    banner: {
      js: 'import { createRequire as createBundleRequire } from "node:module"; const require = createBundleRequire(import.meta.url);',
    },
    minify: true,
    // An uncaught error prints the line that threw it.
    lineLimit: 200,
    logLevel: "silent",
  });
  return outfile;
}

/** A module of this package: TypeScript in a clone, JavaScript once installed. */
function ownModule(path: string): string {
  return fileURLToPath(new URL(`../${path}${extname(import.meta.url)}`, import.meta.url));
}
