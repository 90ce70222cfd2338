import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmdirSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname, join, sep } from "node:path";
import type { ObjectStore } from "../ports.ts";
import { LocalStore } from "./local-store.ts";

/** A file for each key. One process at a time may use the folder: see `lockFolder`. */
export function folderStore(root: string): ObjectStore {
  const pathOf = (key: string): string => join(root, ...key.split("/").map(fileName));

  function size(key: string): number | undefined {
    try {
      const stats = statSync(pathOf(key));
      return stats.isFile() ? stats.size : undefined;
    } catch (error) {
      const { code = "" } = error as NodeJS.ErrnoException;
      if (["ENOENT", "ENOTDIR", "ENAMETOOLONG"].includes(code)) return undefined;
      throw error;
    }
  }

  function write(key: string, body: Uint8Array): void {
    const draft = join(root, ".draft");
    mkdirSync(dirname(pathOf(key)), { recursive: true });
    writeFileSync(draft, body, { flush: true });
    renameSync(draft, pathOf(key));
  }

  function remove(key: string): void {
    rmSync(pathOf(key));
    const parts = key.split("/");
    for (parts.pop(); parts.length > 0 && readdirSync(pathOf(parts.join("/"))).length === 0; parts.pop()) {
      rmdirSync(pathOf(parts.join("/")));
    }
  }

  function keys(prefix: string): string[] {
    const folder = prefix.slice(0, prefix.lastIndexOf("/") + 1);
    if (!existsSync(pathOf(folder))) return [];
    return readdirSync(pathOf(folder), { recursive: true, encoding: "utf8" })
      .map((path) => folder + path.split(sep).map(decodeURIComponent).join("/"))
      .filter((key) => key.startsWith(prefix) && size(key) !== undefined);
  }

  return new LocalStore({ size, read: (key) => readFileSync(pathOf(key)), write, remove, keys });
}

/** With separators and a leading dot escaped, no key leaves the folder. */
function fileName(part: string): string {
  return encodeURIComponent(part).replace(/^\./, "%2E");
}
