// Rules among visits. Each binds only those of its members that are served.

import { DIFFERENT_VEHICLES, IN_ORDER, ONE_OF, PICKUP } from "./contract";
import { outside } from "./draft";
import { edit } from "./edit";
import { Node } from "./problem";
import { Route } from "./route";

@unmanaged
export class Relation {
  kind: i32;
  members: StaticArray<Node>;
  /** The last pass along a route that has met a member, and that member's rank. */
  metIn: u64;
  metRank: i32;

  get sharesVehicle(): bool {
    return this.kind <= IN_ORDER;
  }
}

/** A node's place in one relation. Alternatives are not listed this way: a node has one set of them at most. */
@unmanaged
export class Membership {
  relation: Relation;
  rank: i32;
  next: Membership;
}

let pass: u64 = 0;

export function relate(kind: i32, members: StaticArray<Node>): void {
  const relation = changetype<Relation>(heap.alloc(offsetof<Relation>()));
  relation.kind = kind;
  relation.members = members;
  for (let rank = 0; rank < members.length; rank++) {
    const node = members[rank];
    if (kind === ONE_OF) {
      node.alternatives = members;
      continue;
    }
    const membership = changetype<Membership>(heap.alloc(offsetof<Membership>()));
    membership.relation = relation;
    membership.rank = rank;
    membership.next = node.memberships;
    node.memberships = membership;
  }
}

/** Of a visit, or of a whole shipment by its pickup. */
export function isRelated(visit: Node): bool {
  return !!visit.memberships || (visit.kind === PICKUP && !!visit.partner.memberships);
}

/** The route that a visit or shipment must join, as another is there already; otherwise `outside`. */
export function anchorOf(visit: Node): Route {
  const route = routeOfKin(visit);
  return route === outside && visit.kind === PICKUP ? routeOfKin(visit.partner) : route;
}

function routeOfKin(node: Node): Route {
  for (let each = node.memberships; each; each = each.next) {
    const members = each.relation.members;
    for (let rank = 0; each.relation.sharesVehicle && rank < members.length; rank++)
      if (members[rank].route !== outside) return members[rank].route;
  }
  return outside;
}

/** Whether the node may be in this route, by where the others are. */
export function welcomes(route: Route, node: Node): bool {
  for (let each = node.memberships; each; each = each.next) {
    const members = each.relation.members;
    for (let rank = 0; rank < members.length; rank++) {
      const other = members[rank].route;
      if (rank !== each.rank && other !== outside && (other === route) !== each.relation.sharesVehicle) return false;
    }
  }
  return true;
}

/** Whether the edited route has its members in order, and no two that must be apart. */
export function keepsRelations(): bool {
  pass++;
  for (let at = 1, end = edit.end; at < end; at++) {
    for (let each = edit.nodeAt(at).memberships; each; each = each.next) {
      const relation = each.relation;
      const clashes =
        relation.kind === DIFFERENT_VEHICLES || (relation.kind === IN_ORDER && each.rank < relation.metRank);
      if (relation.metIn === pass && clashes) return false;
      relation.metIn = pass;
      relation.metRank = each.rank;
    }
  }
  return true;
}

/** Whether the visit, or one of its alternatives, is in a route. */
export function isServed(visit: Node): bool {
  const alternatives = visit.alternatives;
  for (let at = 0; alternatives && at < alternatives.length; at++) if (alternatives[at].route !== outside) return true;
  return visit.route !== outside;
}
