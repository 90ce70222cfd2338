import type { ModelFacts } from "../../model/model.ts";

/**
 * Numbers the owners by sector: wedges around the middle of the depots, with about as many stops each, turned by
 * `turn` wedges. Owners with empty lists are dealt out evenly.
 */
export function sectorsOf({ lists, network }: ModelFacts, count: number, turn: number): number[] {
  const sectors = Array.from(lists.lengths, (_, owner) => owner % count);
  const points = network?.points;
  if (network === undefined || points === undefined) return sectors;
  const middleOf = (places: readonly number[], axis: number): number =>
    places.reduce((sum, place) => sum + points[2 * place + axis], 0) / places.length;
  const depots = [...network.starts].filter((place) => place !== network.nowhere);
  const [x, y] = [0, 1].map((axis) => middleOf(depots.length > 0 ? depots : [...network.places], axis));
  const routes = [...sectors.keys()]
    .filter((owner) => lists.lengths[owner] > 0)
    .map((owner) => {
      const places = lists.listOf(owner).map((element) => network.places[element]);
      return { owner, angle: Math.atan2(middleOf(places, 1) - y, middleOf(places, 0) - x) };
    })
    .sort((a, b) => a.angle - b.angle);
  let passed = 0;
  for (const { owner } of routes) {
    sectors[owner] = Math.floor((count * (passed + lists.lengths[owner] / 2)) / lists.assignedCount + turn) % count;
    passed += lists.lengths[owner];
  }
  return sectors;
}
