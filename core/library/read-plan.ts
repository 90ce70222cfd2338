import { InputError } from "../input/input-error.ts";
import { compiled, isJson, isObject, parseJson, validate } from "../input/json.ts";
import { openFile } from "../input/tables/files.ts";
import { readScheduleTable, SCHEDULE_COLUMNS } from "../jobshop/formats/plan-table.ts";
import { type ListedOperation, listedSchedule } from "../jobshop/problem/listed-schedule.ts";
import { readRouteTable } from "../routing/formats/plan-table.ts";
import { isSol, readSol } from "../routing/formats/sol.ts";
import { vroomPlan } from "../routing/formats/vroom-schema.ts";
import type { RoutingInput } from "../routing/problem/input.ts";
import { type ListedPlan, listedPlan } from "../routing/problem/listed-plan.ts";

export interface NamedFile {
  name: string;
  bytes: Uint8Array;
  /** Its code page, if it is not in Unicode. */
  encoding?: string | number;
}

/** Our JSON, CSV or workbook, a `.sol` file or VROOM's output. */
export function readRoutingPlan({ name, bytes, encoding }: NamedFile, input: RoutingInput): ListedPlan {
  const { text = "", sheets } = openFile(bytes, name, encoding);
  if (isJson(text)) {
    const json = parseJson(text, name);
    const isVroom = isObject(json) && Array.isArray(json.routes) && ("code" in json || json.routes[0]?.steps);
    return validate(isVroom ? vroomPlan : listedPlan, json, name);
  }
  const plan = readRouteTable(sheets, name) ?? (isSol(text) ? readSol(text, name, input) : undefined);
  if (plan) return plan;
  throw new InputError(
    `${name}: this is not a routing plan; expected Baton's JSON or CSV, a .sol file or VROOM's output`,
  );
}

/** Our JSON, CSV or workbook. */
export function readShopPlan({ name, bytes, encoding }: NamedFile): ListedOperation[] {
  const { text = "", sheets } = openFile(bytes, name, encoding);
  const schedule = isJson(text)
    ? validate(compiled(listedSchedule), parseJson(text, name), name)
    : readScheduleTable(sheets, name);
  if (schedule) return schedule;
  throw new InputError(
    `${name}: this is not a schedule; expected Baton's JSON, or CSV with the columns ${SCHEDULE_COLUMNS.join(", ")}`,
  );
}
