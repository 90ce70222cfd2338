// A route's prefixes and suffixes, each worked out when it is first asked for. The insertions of one step mostly lie
// close together, so an edit seldom costs a pass over the whole route.

import { LABELS, LATENESS, LOAD_PROFILES, NEVER, RELEASES, TIMELINE } from "./contract";
import { extendHead, extendTail, startHead, startTail } from "./labels";
import { clearLoads, loadHead, loadTail } from "./loads";
import { uses } from "./problem";
import { Route } from "./route";
import { epoch, newSegment, Segment } from "./segment";

export function prefixAt(route: Route, position: i32): Segment {
  if (route.epoch !== epoch || route.prefixEnd < position) growPrefixes(route, position);
  return route.slots.plus(position).prefix;
}

export function suffixAt(route: Route, position: i32): Segment {
  if (route.epoch !== epoch || route.suffixCount < route.length + 1 - position) growSuffixes(route, position);
  return route.slots.plus(position).suffix;
}

/** Works all out, so that each copy of the route does not have to. */
export function completeProfile(route: Route): void {
  if (!hasLabels() && route.surelyHolds(i32x4.splat(0))) return;
  prefixAt(route, route.length);
  if (uses(LOAD_PROFILES) || !uses(LATENESS)) suffixAt(route, 1);
}

function growPrefixes(route: Route, position: i32): void {
  renew(route);
  const vehicle = route.vehicle;
  if (route.prefixEnd < 0) {
    const first = blankSegment();
    if (hasLabels()) startHead(first, vehicle, vehicle.firstDeparture);
    route.slots.prefix = first.seal();
    route.prefixEnd = 0;
  }
  for (let at = route.prefixEnd + 1; at <= position; at++) {
    const slot = route.slots.plus(at);
    const before = slot.plus(-1);
    const node = slot.node;
    const segment = newSegment();
    segment.labelCount = 0;
    if (uses(LOAD_PROFILES)) loadHead(before.prefix, segment, vehicle, node);
    if (hasLabels())
      extendHead(
        before.prefix,
        segment,
        vehicle,
        node,
        slot.drive,
        node.setupAfter(before.node),
        releaseAt(route, at - 1),
      );
    slot.prefix = segment.seal();
  }
  route.prefixEnd = position;
}

function growSuffixes(route: Route, position: i32): void {
  renew(route);
  const vehicle = route.vehicle;
  const end = route.length + 1;
  const hasTails = hasLabels() && !uses(LATENESS);
  if (route.suffixCount < 0) {
    const last = blankSegment();
    if (hasTails) startTail(last, vehicle);
    route.slots.plus(end).suffix = last.seal();
    route.suffixCount = 0;
  }
  for (let at = end - route.suffixCount - 1; at >= position; at--) {
    const slot = route.slots.plus(at);
    const after = slot.plus(1);
    const node = slot.node;
    const segment = newSegment();
    segment.labelCount = 0;
    if (uses(LOAD_PROFILES)) loadTail(after.suffix, segment, node);
    if (hasTails)
      extendTail(after.suffix, segment, vehicle, node, after.drive, after.node.setupAfter(node), releaseAt(route, at));
    slot.suffix = segment.seal();
  }
  route.suffixCount = end - position;
}

function hasLabels(): bool {
  return uses(LABELS) && !uses(TIMELINE);
}

function releaseAt(route: Route, position: i32): f64 {
  return uses(RELEASES) && route.nodeAt(position).endsTrip ? route.releaseAfter(position) : -NEVER;
}

function renew(route: Route): void {
  if (route.epoch !== epoch) route.forgetSegments();
  route.epoch = epoch;
}

function blankSegment(): Segment {
  const segment = newSegment();
  segment.labelCount = 0;
  clearLoads(segment);
  return segment;
}
