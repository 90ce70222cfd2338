import { once } from "node:events";
import { realpathSync, rmSync } from "node:fs";
import { connect, createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { InputError } from "../../core/input/input-error.ts";
import { sha256 } from "../digest.ts";

/**
 * Claims a folder, and returns the way to release it. The lock is a local socket, because the system closes that
 * however the process dies, whereas a lock file outlives a killed one.
 */
export async function lockFolder(folder: string): Promise<() => void> {
  const address = await lockAddress(`baton-${sha256(realpathSync(folder)).slice(0, 24)}`);
  const lock = createServer((socket) => socket.destroy()).unref();
  try {
    await once(lock.listen(address), "listening");
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "EADDRINUSE") throw error;
    throw new InputError(`${folder}: another baton process is using this folder`);
  }
  return () => void lock.close();
}

async function lockAddress(name: string): Promise<string> {
  if (process.platform === "linux") return `\0${name}`;
  if (process.platform === "win32") return `\\\\.\\pipe\\${name}`;
  // Elsewhere a socket is a file, which is left over when nobody answers on it.
  const path = join(tmpdir(), name);
  const probe = connect(path);
  await once(probe, "connect").catch(() => rmSync(path, { force: true }));
  probe.destroy();
  return path;
}
