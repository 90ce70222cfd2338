import { rounded } from "../input/numbers.ts";
import type { Cell } from "./report.ts";

/** With thousands apart. `Intl` would do it too, at many times the cost for each of a large plan's figures. */
export function figure(value: number): string {
  return String(rounded(value)).replace(/\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ","));
}

function percent(share: number): string {
  return `${share > 0 && share < 0.0005 ? "< 0.1" : Number((100 * share).toFixed(1))} %`;
}

export function counted(count: number, noun: string): string {
  return `${figure(count)} ${noun}${count === 1 ? "" : "s"}`;
}

export function cellOf(value: number, word = figure): Cell {
  return [word(value), value];
}

export function shareCell(share: number): Cell {
  return [percent(share), share, true];
}

/** A JSON key as words: "time limit" for `timeLimit`. */
export function spaced(key: string): string {
  return key.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);
}
