import { quote } from "./faults.ts";
import { InputError } from "./input-error.ts";
import { isObject } from "./json.ts";

/** The server for each profile that has none of its own, and the name of a profile that a file leaves unnamed. */
export const DEFAULT_SERVER = "default";

/** By profile. */
export type ServerUrls = Readonly<Record<string, string>>;

/** From one URL for every profile, or one for each. An error never repeats a URL, which may hold a key. */
export function serverUrls(given: unknown, place: string, isKnown = (_url: string): boolean => true): ServerUrls {
  const urls = typeof given === "string" ? { [DEFAULT_SERVER]: given } : given;
  if (!isObject(urls)) throw new InputError(`${place}: expected a URL, or one for each profile`);
  for (const [name, url] of Object.entries(urls)) {
    const fail = (cause: string): never => {
      throw new InputError(`${place}: ${typeof given === "string" ? "" : `${quote(name)}: `}${cause}`);
    };
    if (!/^[A-Za-z][\w.-]{0,63}$/.test(name))
      fail("a profile's name is a letter and up to 63 letters, digits or any of _ . -");
    if (typeof url === "string" && !isKnown(url)) continue;
    const isUrl = typeof url === "string" && /^https?:\/\/\S+$/i.test(url) && URL.canParse(url);
    if (!isUrl) fail("expected an http or https URL, such as http://127.0.0.1:5000");
    const { username, password } = new URL(url as string);
    if (username || password) fail("a URL cannot hold a user or a password");
  }
  return urls as ServerUrls;
}

/** From words that are each `URL` or `PROFILE=URL`, as flags and the environment have them. */
export function parseServerUrls(words: readonly string[], place: string): ServerUrls {
  const urls = new Map<string, string>();
  for (const word of words) {
    const [, name = DEFAULT_SERVER, url] = /^(?:([^=:/]*)=)?(.*)$/s.exec(word) ?? [];
    if (urls.has(name)) throw new InputError(`${place}: ${quote(name)} has two servers; name each as PROFILE=URL`);
    urls.set(name, url);
  }
  return serverUrls(Object.fromEntries(urls), place);
}
