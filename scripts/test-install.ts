/** Installs the package into empty projects, from a tarball and from a git URL, and uses it as a newcomer would. */
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { pathToFileURL } from "node:url";
import manifest from "../package.json" with { type: "json" };
import { clientEnvironment } from "./emulators/environment.ts";
import { main, repository, run } from "./emulators/processes.ts";
import { blocksOf } from "./guides.ts";

/** Nothing here calls AWS. A call would find no listener on this machine. */
const env = clientEnvironment("http://127.0.0.1:9");
const EXAMPLES = ["deliveries.csv", "orders.csv", "models/vans.ts", "models/vans.json"];
const QUIET = ["--prefer-offline", "--no-audit", "--no-fund", "--loglevel=error"];

interface Template {
  Resources: Record<string, { Type: string; Properties: { Code: { S3Key: string } } }>;
}

class Project {
  constructor(private readonly cwd: string) {
    cpSync(join(repository, "test/install"), cwd, { recursive: true });
    writeFileSync(this.path("package.json"), JSON.stringify({ private: true, type: "module" }));
  }

  async install(source: string): Promise<void> {
    await run("npm", ["install", source, ...QUIET], { cwd: this.cwd });
    for (const peer of Object.keys(manifest.peerDependencies)) {
      assert(!existsSync(this.path("node_modules", peer)), `${peer} was installed, though only the construct needs it`);
    }
    for (const example of EXAMPLES) {
      cpSync(this.path("node_modules", manifest.name, "examples", example), this.path(basename(example)));
    }
  }

  async useCommand(): Promise<void> {
    const baton = (line: string) => run("node_modules/.bin/baton", line.split(" "), { cwd: this.cwd, env });
    await baton("solve deliveries.csv --steps 100 --chains 2 --output routes.csv --output routes.html");
    await baton("check deliveries.csv routes.csv");
    assert(this.read("routes.html").includes("bakery"));
    await baton("solve orders.csv --steps 100 --output schedule.csv");
    await baton("check orders.csv schedule.csv");
    await baton("solve vans.json --model vans.ts --steps 100 --output own.json");
    assert.equal(JSON.parse(this.read("own.json")).feasible, true);
  }

  /** With every declaration checked, so that one that needs a package of our development fails. */
  async useLibrary(): Promise<void> {
    await this.compileAndRun("library", []);
  }

  async useConstruct(): Promise<void> {
    const peers = Object.entries(manifest.peerDependencies).map(([name, range]) => `${name}@${range}`);
    await run("npm", ["install", ...peers, ...QUIET], { cwd: this.cwd });
    await this.compileAndRun("app", ["--skipLibCheck"]);
    const { Resources }: Template = JSON.parse(this.read("cdk.out/Planning.template.json"));
    const bundles = Object.values(Resources)
      .filter(({ Type }) => Type === "AWS::Lambda::Function")
      .map(({ Properties }) => `./cdk.out/asset.${basename(Properties.Code.S3Key, ".zip")}/index.mjs`);
    assert.equal(bundles.length, 4);
    for (const bundle of bundles) assert(this.read(bundle).includes('name:"vans"'), `${bundle} lacks the model`);
  }

  /** The two programs of the guide to an application. The CDK has to be installed. */
  async followGuide(): Promise<void> {
    const [program, stack] = blocksOf("application", "js");
    writeFileSync(this.path("plan.mjs"), program);
    writeFileSync(this.path("stack.mjs"), stack);
    const server = spawn("node_modules/.bin/baton", ["serve", "--port", "0"], { cwd: this.cwd, env });
    try {
      const [url] = await once(server.stdout, "data", { signal: AbortSignal.timeout(60_000) });
      for (const file of ["/", "/page.js", "/examples/deliveries.xlsx"]) {
        assert((await fetch(String(url).trim() + file)).ok, `the planner's page lacks ${file}`);
      }
      await run(process.execPath, ["plan.mjs"], { cwd: this.cwd, env: { ...env, BATON_URL: String(url).trim() } });
    } finally {
      server.kill();
    }
    assert(this.read("plan.html").includes("bakery"));
    await run(process.execPath, ["stack.mjs"], { cwd: this.cwd, env: { ...env, CDK_OUTDIR: "guide.out" } });
    assert.match(this.read("guide.out/Planning.template.json"), /"Roles": \[\s*"my-application"/);
  }

  private async compileAndRun(name: string, flags: string[]): Promise<void> {
    const tool = (path: string): string => join(repository, "node_modules", path);
    const settings = ["--strict", "--module", "nodenext", "--types", "node", "--typeRoots", tool("@types")];
    await run(tool(".bin/tsc"), [`${name}.ts`, ...settings, ...flags], { cwd: this.cwd });
    await run(process.execPath, [`${name}.js`], { cwd: this.cwd, env });
  }

  private path(...parts: string[]): string {
    return join(this.cwd, ...parts);
  }

  private read(path: string): string {
    return readFileSync(this.path(path), "utf8");
  }
}

await main(async () => {
  const folder = mkdtempSync(join(tmpdir(), "baton-install-"));
  try {
    await run("npm", ["pack", "--pack-destination", folder, "--loglevel=error"]);
    // The git URL gives the last commit, and the tarball the files as they are.
    const sources = {
      tarball: join(folder, `${manifest.name}-${manifest.version}.tgz`),
      "git URL": `git+${pathToFileURL(join(repository, ".git"))}`,
    };
    for (const [kind, source] of Object.entries(sources)) {
      const project = new Project(join(folder, `from ${kind}`));
      await project.install(source);
      await project.useCommand();
      await project.useLibrary();
      await project.useConstruct();
      if (kind === "tarball") await project.followGuide();
      console.log(`From a ${kind}, the command, the library and the construct work.`);
    }
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
});
