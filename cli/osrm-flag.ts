import { Option } from "commander";
import { parseServerUrls, type ServerUrls } from "../core/input/server-urls.ts";
import { repeatable } from "./outputs.ts";

export interface OsrmFlag {
  osrm?: string[];
}

export function osrmOption(): Option {
  const description = "travel by road, from this OSRM server; may be repeated, as in bicycle=URL";
  return new Option("--osrm <[profile=]url>", description).argParser(repeatable);
}

export function readOsrmFlag({ osrm = [] }: OsrmFlag): ServerUrls {
  return parseServerUrls(osrm, "--osrm");
}
