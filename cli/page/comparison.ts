import { type Child, card, element } from "../../core/report/page/dom.ts";
import type { Report } from "../../core/report/report.ts";
import { counted, figure } from "../../core/report/wording.ts";
import type { Job } from "../../functions/schemas.ts";

/** What a re-plan changed, and what that cost. */
export function comparisonOf({ replanOf }: Job, { cost, work, tables }: Report): Child {
  if (!replanOf || cost === undefined || !work) return undefined;
  const extra = Math.abs(cost - replanOf.cost) < 1e-9 * cost ? 0 : cost - replanOf.cost;
  const share = replanOf.cost > 0 ? ` (${Math.abs((100 * extra) / replanOf.cost).toFixed(1)} %)` : "";
  const price = extra === 0 ? "the same as" : `${figure(Math.abs(extra))}${share} ${extra > 0 ? "more" : "less"} than`;

  const changes = tables.find(({ title }) => title === "Changes");
  const kinds = changes?.rows.map(({ cells }) => cells[changes.columns.indexOf("Change")]) ?? [];
  const wording = {
    moved: `moved to another ${work.groupNoun === "job" ? "machine" : "vehicle"}`,
    dropped: "left out",
    added: "added",
    retimed: "at another time",
  };
  const parts = Object.entries(wording).flatMap(([kind, words]) => {
    const count = kinds.filter((each) => each === kind).length;
    return count > 0 ? `${counted(count, work.itemNoun)} ${words}` : [];
  });
  const made = card(
    "What changed",
    element("a", { href: `#jobs/${replanOf.id}` }, "See the earlier plan"),
    element(
      "p",
      {},
      element("strong", {}, `This plan costs ${price} the earlier one. `),
      parts.length > 0 && `${parts.join(", ")}.`,
    ),
  );
  // A plan may be cheaper only because it does less.
  made.classList.toggle("attention", kinds.includes("dropped"));
  return made;
}
