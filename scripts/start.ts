import { execFileSync } from "node:child_process";
import { mkdirSync } from "node:fs";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("..", import.meta.url));

function baton(...args: string[]): void {
  console.log(`\n$ baton ${args.join(" ")}`);
  execFileSync(process.execPath, ["dist/cli/main.js", ...args], { cwd: root, stdio: "inherit" });
}

mkdirSync(new URL("../results", import.meta.url), { recursive: true });
const results = ["deliveries", "workshop"].flatMap((example) => {
  const problem = `examples/${example}.json`;
  const outputs = ["json", "csv", "html"].map((format) => `results/${example}.${format}`);
  baton("solve", problem, "--time", "3", "--segment", "0.5", ...outputs.flatMap((path) => ["--output", path]));
  baton("check", problem, outputs[0]);
  return outputs;
});
console.log(["\nThe plans are in these files; open the .html ones in a browser:", ...results].join("\n  "));
