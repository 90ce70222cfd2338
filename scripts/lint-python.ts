import { installFromPyPI } from "./emulators/install.ts";
import { main, run } from "./emulators/processes.ts";

await main(async () => {
  const python = await installFromPyPI("ruff", "0.17.8");
  for (const task of [["check"], ["format", "--check"]])
    await run(python, ["-m", "ruff", ...task, "bench/peers", "scripts/vroom"]);
});
