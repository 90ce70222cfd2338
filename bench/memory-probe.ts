const source = `
  import { writeSync } from "node:fs";
  import { isMainThread } from "node:worker_threads";
  if (isMainThread) process.on("exit", () => writeSync(3, String(process.resourceUsage().maxRSS / 1024)));
`;

/** Flags that make a Node process hand its peak memory in megabytes back through a fourth pipe. */
export const MEMORY_PROBE = ["--import", `data:text/javascript,${encodeURIComponent(source)}`];
