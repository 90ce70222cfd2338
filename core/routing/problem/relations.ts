import { type Faults, listSome, quote } from "../../input/faults.ts";
import { orderName, visitName, visitType, writtenId } from "./input.ts";
import type { Relation, Visit } from "./problem.ts";
import type { RelationJson } from "./schema.ts";

/** Looks the members up, and reports the relations that contradict each other. */
export function readRelations(listed: readonly RelationJson[], visits: readonly Visit[], faults: Faults): Relation[] {
  const indices = new Map(visits.map((visit, index) => [`${visitType(visit)} ${writtenId(visit)}`, index]));
  const relations = listed.map(({ type, visits: members }, at): Relation => {
    const where = `relations[${at}]`;
    const found = members.flatMap((member) => {
      const { type: end, id } = typeof member === "object" ? member : { type: undefined, id: String(member) };
      const [visit, pickup, delivery] = ["visit", "pickup", "delivery"].map((kind) =>
        (end ?? kind) === kind ? indices.get(`${kind} ${id}`) : undefined,
      );
      const ends = [visit, pickup, delivery].filter((index) => index !== undefined);
      if (ends.length === 0) faults.add(where, `there is no ${end ?? "visit or shipment"} ${quote(id)}`);
      if (ends.length === 3)
        faults.add(
          where,
          `${quote(id)} is both a visit and a shipment; say which, as in { "type": "visit", "id": ${quote(id)} }`,
        );
      return type === "inOrder" ? ends : ends.slice(0, 1).map((index) => leadOf(visits, index));
    });
    const twice = found.find((visit, position) => found.indexOf(visit) < position);
    if (twice !== undefined) faults.add(where, `names ${orderName(visits[twice])} twice`);
    return { type, visits: [...new Set(found)] };
  });
  checkAlternatives(relations, visits, faults);
  checkVehicles(relations, visits, faults);
  checkOrders(relations, visits, faults);
  return relations;
}

/** A visit, or the pickup of its shipment. */
function leadOf(visits: readonly Visit[], index: number): number {
  const { shipment } = visits[index];
  return shipment?.role === "delivery" ? shipment.partner : index;
}

function checkAlternatives(relations: readonly Relation[], visits: readonly Visit[], faults: Faults): void {
  const seen = new Set<number>();
  for (const [at, { type, visits: members }] of relations.entries()) {
    const first = visits[members[0]];
    for (const member of type === "oneOf" ? members : []) {
      const visit = visits[member];
      if (seen.has(member)) faults.add(`relations[${at}]`, `${orderName(visit)} is in two sets of alternatives`);
      seen.add(member);
      if (visit.priority !== first.priority || visit.prize !== first.prize || visitType(visit) !== visitType(first)) {
        const cause = "alternatives must be all visits or all shipments, with one priority and one prize";
        faults.add(`relations[${at}]`, `${cause}, but ${orderName(first)} and ${orderName(visit)} differ`);
      }
    }
  }
}

/** Of alternatives only one is served, so what they would tie together is no contradiction. */
function checkVehicles(relations: readonly Relation[], visits: readonly Visit[], faults: Faults): void {
  const alternatives = new Set(relations.flatMap(({ type, visits }) => (type === "oneOf" ? visits : [])));
  const certain = (members: number[]): number[] =>
    members.map((member) => leadOf(visits, member)).filter((lead) => !alternatives.has(lead));
  const groups = new Map<number, number[]>();
  for (const { visits: members } of relations.filter(({ type }) => type === "sameVehicle" || type === "inOrder")) {
    const parts = new Set(
      certain(members).map((member) => groups.get(member) ?? groups.set(member, [member]).get(member) ?? []),
    );
    const [largest, ...others] = [...parts].sort((a, b) => b.length - a.length);
    for (const member of others.flat()) groups.set(member, largest).get(member)?.push(member);
  }
  const names = (members: number[]): string => listSome(members.map((member) => orderName(visits[member])));
  const allowedFor = (member: number): number[] | undefined => {
    const { pinnedVehicle, allowedVehicles } = visits[member];
    return pinnedVehicle === undefined ? allowedVehicles : [pinnedVehicle];
  };
  for (const group of new Set(groups.values())) {
    const choosy = group.filter(allowedFor);
    const [first, ...others] = choosy.map((member) => new Set(allowedFor(member)));
    if (first && ![...first].some((vehicle) => others.every((allowed) => allowed.has(vehicle))))
      faults.add("relations", `${names(choosy)} must share a vehicle, but none is allowed for them all`);
  }
  for (const [at, { type, visits: members }] of relations.entries()) {
    const seen = new Map<unknown, number>();
    for (const member of type === "differentVehicles" ? certain(members) : []) {
      const [group, allowed] = [groups.get(member), allowedFor(member)];
      for (const [tie, how] of [
        [group, "other relations put them on one"],
        [allowed?.length === 1 ? allowed[0] : undefined, "only one is allowed for them"],
      ]) {
        const other = tie === undefined ? undefined : seen.get(tie);
        if (other !== undefined)
          faults.add(`relations[${at}]`, `${names([other, member])} must be on different vehicles, but ${how}`);
        seen.set(tie, member);
      }
    }
  }
}

function checkOrders(relations: readonly Relation[], visits: readonly Visit[], faults: Faults): void {
  const before = new Map<number, number[]>();
  const after = new Map<number, number[]>();
  const link = (first: number, second: number): void => {
    before.set(second, [...(before.get(second) ?? []), first]);
    after.set(first, [...(after.get(first) ?? []), second]);
  };
  for (const { visits: members } of relations.filter(({ type }) => type === "inOrder")) {
    for (const [at, member] of members.entries()) {
      if (at > 0) link(members[at - 1], member);
      if (leadOf(visits, member) !== member) link(leadOf(visits, member), member);
    }
  }
  // What is left once all that can come first has been taken away lies on a circle, or behind one.
  const waiting = new Map([...before].map(([visit, earlier]) => [visit, earlier.length]));
  const free = [...after.keys()].filter((visit) => !waiting.has(visit));
  for (const visit of free) {
    for (const next of after.get(visit) ?? []) {
      waiting.set(next, (waiting.get(next) ?? 0) - 1);
      if (waiting.get(next) === 0 && waiting.delete(next)) free.push(next);
    }
  }
  const path = new Set<number>();
  let [visit]: Iterable<number | undefined> = waiting.keys();
  for (; visit !== undefined && !path.has(visit); visit = before.get(visit)?.find((other) => waiting.has(other)))
    path.add(visit);
  if (visit === undefined) return;
  const circle = [...path].slice([...path].indexOf(visit)).reverse();
  faults.add(
    "relations",
    `the order goes in a circle: ${listSome(
      [visit, ...circle].map((member) => visitName(visits[member])),
      " before ",
    )}`,
  );
}
