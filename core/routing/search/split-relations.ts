import { type ListVariable, NONE } from "../../engine/variables/list-variable.ts";
import type { Relation, RoutingProblem } from "../problem/problem.ts";

/** Keeps track of the relations that span routes and are broken. The kernel judges those within a route. */
export class SplitRelations {
  readonly broken = new Set<Relation>();
  private readonly ofVisit = new Map<number, Relation[]>();
  /** Those that each route had a member of when it was last seen. */
  private readonly ofOwner: Set<Relation>[] = [];

  constructor(
    { relations = [] }: RoutingProblem,
    private readonly lists: ListVariable,
  ) {
    for (const relation of relations.filter(({ type }) => type !== "differentVehicles"))
      for (const visit of relation.visits) this.ofVisit.set(visit, [...(this.ofVisit.get(visit) ?? []), relation]);
  }

  refresh(owner: number): void {
    if (this.ofVisit.size === 0) return;
    const present = new Set(this.lists.listOf(owner).flatMap((stop) => this.ofVisit.get(stop) ?? []));
    for (const relation of [...present, ...(this.ofOwner[owner] ?? [])]) {
      if (straysOf(relation, this.lists).length > 0) this.broken.add(relation);
      else this.broken.delete(relation);
    }
    this.ofOwner[owner] = present;
  }
}

/** The members that break a relation that spans routes, if the first that is served stays. */
export function straysOf({ type, visits }: Relation, { ownerOf }: ListVariable): number[] {
  const [first, ...others] = visits.filter((visit) => ownerOf[visit] !== NONE);
  return type === "differentVehicles"
    ? []
    : others.filter((visit) => type === "oneOf" || ownerOf[visit] !== ownerOf[first]);
}
