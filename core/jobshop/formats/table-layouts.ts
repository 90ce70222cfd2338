import { type Column, type Layout, type Mapping, matchColumns, timeUnitIn } from "../../input/tables/columns.ts";
import type { FoundSheet } from "../../input/tables/matched-sheet.ts";
import { type Sheet, textsOf } from "../../input/tables/sheet.ts";
import { findSheet } from "../../input/tables/table.ts";

export const POINTS_IN_TIME = [
  "release",
  "operationRelease",
  "due",
  "hardDeadline",
  "pinnedStart",
  "scheduleStart",
  "now",
];
export const REQUIRED = ["job", "machine", "duration"];
/** With any of these, a sheet can do without that column. */
export const STAND_INS: Record<string, string[]> = {
  machine: ["needs", "operator", "tool"],
  duration: ["durationPerPiece"],
};

const OF_SHOP = ["objective", "timeZone", "scheduleStart", "now", "changeCostMachine", "changeCostPerHour"];
const OF_JOB = ["job", "release", "due", "hardDeadline", "weight", "family", "quantity", "transferBatch"];
const OF_MACHINE = ["machine", "shifts", "downtime", "initialFamily", "capacity"];
const OF_OPERATION = [
  ...["step", "operation", "duration", "setup", "after", "afterJob", "waitAfter", "pauses"],
  ...["pinnedMachine", "pinnedStart", "durationPerPiece", "maxWaitAfter", "operationRelease"],
  ...["needs", "operator", "tool", "setupNeeds", "setupOperator", "sameMachine", "keepsFamily"],
];

const ALIASES = {
  jobid: "job",
  jobno: "job",
  jobnumber: "job",
  order: "job",
  orderid: "job",
  orderno: "job",
  ordernumber: "job",
  workorder: "job",
  sequence: "step",
  operationid: "operation",
  machineid: "machine",
  machines: "machine",
  resource: "machine",
  workcenter: "machine",
  workcentre: "machine",
  processingtime: "duration",
  processingtimeperpiece: "durationPerPiece",
  durationperunit: "durationPerPiece",
  setuptime: "setup",
  duedate: "due",
  deadline: "due",
  releasedate: "release",
};

const SYNONYMS = {
  job: "jobnum jobname workorderno workordernumber workorderid wo wono productionorder prodorder shoporder mo",
  step: "opseq oprseq operationseq operationsequence seq seqno opno opnum operationno operationnumber stepno",
  machine: "machinename machineno workstation workcenterid workcentreid workctr wc resourceid equipment",
  duration: "runtime run processtime operationtime optime machinetime",
  "duration h": "hours hrs esthours estimatedhours",
  "duration min": "minutes mins",
  durationPerPiece: "timeperpiece timeperunit runtimeperpiece runtimeperunit runperpiece runperunit piecetime unittime",
  "durationPerPiece h": "hoursperpiece hoursperunit runhoursperpiece runhoursperunit",
  "durationPerPiece min": "minutesperpiece minutesperunit minperpiece",
  "durationPerPiece s": "secondsperpiece secondsperunit",
  quantity: "qty orderqty orderquantity pieces pcs lotsize",
  transferBatch: "transferqty transferquantity sendaheadqty sendaheadquantity",
  maxWaitAfter: "maxwait longestwait",
  operationRelease: "materialdate materialarrives",
  setupOperator: "setter",
  setup: "changeovertime changeover",
  due: "duetime dueby needdate needby requireddate promisedate",
  release: "releasetime earlieststart",
  family: "setupfamily setupgroup productfamily",
  note: "note notes comment comments remarks description operationdescription",
};

/** A kind of sheet with these columns. `more` adds the synonyms that are clear only on such a sheet. */
function layoutOf(names: string[], keys: string[], more: Record<string, string> = {}): Layout {
  const isOwn = (meaning: string): boolean => [...names, "note"].includes(meaning.split(" ")[0]);
  const synonyms: Record<string, string> = Object.fromEntries(
    Object.entries(SYNONYMS).filter(([meaning]) => isOwn(meaning)),
  );
  for (const [meaning, headers] of Object.entries(more))
    synonyms[meaning] = `${synonyms[meaning] ?? ""} ${headers}`.trim();
  return {
    columns: names,
    aliases: Object.fromEntries(Object.entries(ALIASES).filter(([, name]) => isOwn(name))),
    synonyms,
    timed: ["duration", "durationPerPiece", "setup", "waitAfter", "maxWaitAfter", "downtime", ...POINTS_IN_TIME],
    evidence: { step: /\d/ },
    keys,
    columnOfKey: {
      start: "scheduleStart",
      machines: "machine",
      deadline: "hardDeadline",
      "changeCosts.machine": "changeCostMachine",
      "changeCosts.perHour": "changeCostPerHour",
    },
  };
}

/** A row is an operation on a machine, and may say all that the other kinds of sheet do but the setups' matrix. */
export const shopLayout = layoutOf([...OF_OPERATION, ...OF_JOB, ...OF_MACHINE, ...OF_SHOP], REQUIRED);

export const jobsLayout = layoutOf([...OF_JOB, ...OF_SHOP], ["job"], { job: "id", note: "customer product part item" });

export const machinesLayout = layoutOf([...OF_MACHINE, "days", "shiftStart", "shiftEnd", ...OF_SHOP], [], {
  machine: "id name operator tool",
  shifts: "shift workinghours hours calendar",
  days: "day weekday weekdays",
  shiftStart: "from start starttime",
  shiftEnd: "to end endtime until",
});

export const setupsLayout = layoutOf(["machine", "from", "to", "setup"], [], {
  from: "fromfamily previous",
  to: "tofamily next",
  setup: "duration time",
  "setup min": "minutes mins",
  "setup h": "hours hrs",
});

/** A row is the family that a machine comes from, and each `setup` column a family that it goes to. */
export const matrixLayout: Layout = { columns: ["machine", "from", "setup"], timed: ["setup"], corner: "from" };

/** By its headers. */
export function classifyShopSheet(sheet: Sheet, mapping?: Mapping): FoundSheet | undefined {
  const find = (layout: Layout, least: number, ...needed: string[]): FoundSheet | undefined =>
    findSheet(
      sheet,
      layout,
      (has) => needed.every((name) => has(name)) && layout.columns.filter((name) => has(name)).length >= least,
      mapping,
    );
  const operations = (least: number): FoundSheet | undefined =>
    findSheet(sheet, shopLayout, (has) => REQUIRED.filter((name) => has(name)).length >= least, mapping);
  // The problem's own CSV file is its list of operations.
  if (!sheet.label) return operations(3) ?? operations(2);
  return (
    operations(3) ??
    find(setupsLayout, 3, "from", "to", "setup") ??
    findMatrix(sheet, mapping) ??
    operations(2) ??
    find(machinesLayout, 2, "machine") ??
    find(jobsLayout, 2, "job") ??
    find(machinesLayout, 2, "shiftStart", "shiftEnd")
  );
}

/** A matrix has the same names down one column as it has along its header. */
function findMatrix(sheet: Sheet, mapping?: Mapping): FoundSheet | undefined {
  // With the wrong delimiter, a decimal comma would part a row in two.
  const grid = sheet.find((cells) => cells.filter((cell) => cell.trim()).length >= 2 && !/[;\t]/.test(cells.join()));
  if (!grid) return undefined;
  const headers = grid.header.cells.map((cell) => cell.trim());
  const lowered = headers.map((header) => header.toLowerCase());
  const corner = headers.slice(0, -1).findIndex((_, index) => {
    const names = textsOf(grid.rows(), index, headers.length);
    return (
      names.length > 0 &&
      2 * names.filter((name) => lowered.includes(name.toLowerCase(), index + 1)).length >= names.length
    );
  });
  if (corner < 0) return undefined;
  const suffix = timeUnitIn(mapping?.(headers[corner]) ?? headers[corner]) ?? timeUnitIn(sheet.title);
  const before = matchColumns(headers.slice(0, corner), machinesLayout, mapping);
  // Headers are often in capitals, and the rows' spelling is the families' own.
  const families = textsOf(grid.rows(), corner);
  const spelt = (header: string): string =>
    (families.includes(header) ? header : families.find((name) => name.toLowerCase() === header.toLowerCase())) ??
    header;
  const columns = headers.map((header, index): Column => {
    if (index > corner) return { index, header: spelt(header), name: header ? "setup" : undefined, suffix };
    const isMachine = (before[index]?.name ?? before[index]?.guess?.name) === "machine";
    return { index, header, name: index === corner ? "from" : isMachine ? "machine" : undefined };
  });
  return { label: sheet.label, title: sheet.title, grid, layout: matrixLayout, columns };
}
