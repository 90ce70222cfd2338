import { writeSync } from "node:fs";

// Loaded into the command's process, to hand its peak memory in megabytes back through a fourth pipe.
process.on("exit", () => writeSync(3, String(process.resourceUsage().maxRSS / 1024)));
