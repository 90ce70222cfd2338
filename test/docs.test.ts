import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, it, onTestFinished } from "vitest";
import { readConfig } from "../cli/job-flags.ts";
import { createProgram } from "../cli/program.ts";
import { submissionSchema } from "../functions/schemas.ts";
import manifest from "../package.json" with { type: "json" };
import { solve } from "./core/library/solving.ts";

const pages = [...readdirSync("."), ...readdirSync("docs", { recursive: true }).map((name) => `docs/${name}`)]
  .filter((path) => path.endsWith(".md"))
  .map((path) => ({ path, text: readFileSync(path, "utf8") }));

const blocks = pages.flatMap(({ path, text }) =>
  [...text.matchAll(/^```(\w*)\n(.*?)^```/gms)].map(({ 1: language, 2: code, index }) => {
    return { place: `${path}:${text.slice(0, index).split("\n").length}`, language, code };
  }),
);
const blocksIn = (...languages) => blocks.filter(({ language }) => languages.includes(language));
const commandLines = blocksIn("", "sh", "bash").flatMap(({ code }) => code.replaceAll("\\\n", " ").split("\n"));

it.each(blocksIn("json", "csv"))("$place is a sound request, or a problem that is solved", ({ language, code }) => {
  const isRequest = language === "json" && ["key", "problem"].some((key) => key in JSON.parse(code));
  if (isRequest) expect(submissionSchema.safeParse(JSON.parse(code)).error).toBeUndefined();
  else expect(solve(code, { steps: 20 }).plan.feasible).toBe(true);
});

it.each(blocksIn("toml"))("$place is a config that runs", ({ code, place }) => {
  const config = readConfig(Buffer.from(code), place);
  expect(solve(readFileSync("examples/deliveries.csv"), { steps: 20, config }).solver.steps).toBe(20);
});

/** What follows `baton`, up to a comment, a redirection or the like. */
const batonLines = commandLines.flatMap((line) => /(?:^|\$\(|npx |&& )baton ([^#>|&)]*)/.exec(line)?.[1].trim() ?? []);

// A line with square brackets is a synopsis.
it.each(batonLines.filter((line) => !line.includes("[")))("baton %s parses", async (line) => {
  const program = createProgram();
  const ran = [];
  for (const command of program.commands) {
    command.action(() => void ran.push(command.name()));
    // The pages give it as BATON_URL.
    command.options.find(({ long }) => long === "--url")?.makeOptionMandatory(false);
  }
  const words = line.match(/"[^"]*"|\S+/g).map((word) => word.replaceAll('"', ""));
  await program.parseAsync(words, { from: "user" });
  expect(ran).toEqual([words[0]]);
});

it("names only scripts, examples and pages that exist", () => {
  const missing = pages.flatMap(({ path, text }) => {
    const named = (pattern) => [...text.matchAll(pattern)].map((match) => match[1]);
    const links = named(/\]\((?!\w+:)([^)#]+)/g).map((link) => join(dirname(path), link));
    const files = [...links, ...named(/\b(examples\/[\w/-]+\.\w+)/g)].filter((file) => !existsSync(file));
    const scripts = named(/npm run ([\w:-]+)/g).filter((script) => !(script in manifest.scripts));
    return [...files, ...scripts].map((name) => `${path}: ${name}`);
  });
  expect(missing).toEqual([]);
});

/** The anchors that GitHub gives a page's headings. */
function anchorsOf(path) {
  const prose = readFileSync(path, "utf8").replace(/^```.*?^```/gms, "");
  return [...prose.matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );
}

it("links only to headings that exist, and are the only ones of their name", () => {
  const broken = pages.flatMap(({ path, text }) =>
    [...text.matchAll(/\]\(([\w./-]*)#([^)]+)\)/g)]
      .filter(
        ([, page, anchor]) =>
          anchorsOf(page ? join(dirname(path), page) : path).filter((name) => name === anchor).length !== 1,
      )
      .map(([link]) => `${path}: ${link}`),
  );
  expect(broken).toEqual([]);
});

it("lists every page in the README", () => {
  const readme = readFileSync("README.md", "utf8");
  expect(pages.map(({ path }) => path).filter((path) => !readme.includes(`](${path})`))).toEqual(["README.md"]);
});

/** What the shorter blocks take from the text around them. */
const SURROUNDINGS = `
declare const { forEach, equal, extendModel }: typeof import("baton-solver");
declare const { readFile }: typeof import("node:fs/promises");
declare const model: typeof import("../../examples/models/vans.ts").default;
declare const json: unknown, yesterday: object;
interface Visit { arrival?: number; partner: Visit }
declare const visits: Visit[];
declare const baton: import("baton-solver/cdk").Baton;
declare const topic: import("aws-cdk-lib/aws-sns").ITopic;
declare const { SnsTopic }: typeof import("aws-cdk-lib/aws-events-targets");
`;

it("has TypeScript that compiles", () => {
  // Inside the repository, so that its packages are found.
  mkdirSync(".cache", { recursive: true });
  const folder = mkdtempSync(".cache/docs-");
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const { place, code } of blocksIn("ts")) {
    writeFileSync(join(folder, `${place.replace(/\W/g, "-")}.ts`), `${code}\nexport {};`);
  }
  writeFileSync(join(folder, "surroundings.d.ts"), SURROUNDINGS);
  const paths = {
    "baton-solver": ["../../index.ts"],
    "baton-solver/cdk": ["../../infra/index.ts"],
    "baton-solver/client": ["../../functions/client/index.ts"],
  };
  const config = { extends: "../../tsconfig.json", compilerOptions: { paths, noEmit: true }, include: ["*.ts"] };
  writeFileSync(join(folder, "tsconfig.json"), JSON.stringify(config));
  const compiler = spawnSync(process.execPath, ["node_modules/typescript/bin/tsc", "-p", folder], { encoding: "utf8" });
  expect([compiler.stdout, compiler.status]).toEqual(["", 0]);
});
