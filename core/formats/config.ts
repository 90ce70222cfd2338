import { type SolverConfig, solverConfigSchema } from "../search/config.ts";
import { validate } from "./json.ts";

export function parseSolverConfig(value: unknown): SolverConfig {
  return validate(solverConfigSchema, value, "config");
}
