import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { cleanEnvironment } from "../emulators/environment.ts";
import { installFromPyPI } from "../emulators/install.ts";
import { run } from "../emulators/processes.ts";
import { type Launch, loopback, withServer } from "../emulators/server.ts";
import { townMap } from "./town.ts";

const version = "26.10.0";

/** Runs a real `osrm-routed` on the made-up town while `use` runs. */
export function withOsrm(
  profile: "car" | "bicycle",
  flags: string[],
  use: (url: string) => Promise<void>,
): Promise<void> {
  const prepare = async (port: number, state: string): Promise<Launch> => {
    const python = await installFromPyPI("osrm-bindings", version);
    const packages = execFileSync(python, ["-c", "import sysconfig; print(sysconfig.get_path('platlib'))"]);
    const home = join(String(packages).trim(), "osrm");
    const [program, quiet] = [(name: string): string => join(home, "bin", name), ["--verbosity", "ERROR"]];
    writeFileSync(join(state, "town.osm"), townMap());
    const lua = join(home, "share", "profiles", `${profile}.lua`);
    await run(program("osrm-extract"), [...quiet, "--profile", lua, "town.osm"], { cwd: state });
    await run(program("osrm-contract"), [...quiet, "town.osrm"], { cwd: state });
    const command = [program("osrm-routed"), "--ip", loopback, "--port", String(port), ...flags, "town.osrm"];
    return { command, environment: cleanEnvironment() };
  };
  return withServer(`osrm-${profile}`, prepare, (port) => use(`http://${loopback}:${port}`));
}
