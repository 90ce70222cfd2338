import Flatbush from "flatbush";

const MOST_NEIGHBOURS = 64;

/** Lists the `count` sites nearest to a site, nearest first. */
type SiteFinder = (site: number, count: number) => number[];

/** Each element's nearest other elements, nearest first. A row is worked out when it is first asked for. */
export class Neighbours {
  /** How many each element has. */
  readonly count: number;
  /** Read from `rowOf(element)` on. */
  readonly elements: Int32Array;
  private readonly isKnown: Uint8Array;

  /** Elements that share an address share a site, so that a crowd at one address costs one search. */
  private constructor(
    private readonly siteOf: Int32Array,
    private readonly crowds: readonly number[][],
    private readonly findSites: SiteFinder,
  ) {
    this.count = Math.max(0, Math.min(MOST_NEIGHBOURS, siteOf.length - 1));
    this.elements = new Int32Array(siteOf.length * this.count);
    this.isKnown = new Uint8Array(siteOf.length);
  }

  /** By a measure between places. With `points`, a spatial index stands in for the measure. */
  static among(
    places: Int32Array,
    measure: (from: number, to: number) => number,
    points?: ArrayLike<number>,
  ): Neighbours {
    const sites = new Map<number, number>();
    const crowds: number[][] = [];
    const siteOf = places.map((place, element) => {
      const site = sites.get(place) ?? crowds.push([]) - 1;
      sites.set(place, site);
      crowds[site].push(element);
      return site;
    });
    const sitePlaces = [...sites.keys()];
    const finder = points && sitePlaces.length > 0 ? indexFinder(sitePlaces, points) : scanFinder(sitePlaces, measure);
    return new Neighbours(siteOf, crowds, finder);
  }

  rowOf(element: number): number {
    if (this.isKnown[element] === 0) this.find(element);
    return element * this.count;
  }

  private find(element: number): void {
    const home = this.siteOf[element];
    let at = element * this.count;
    const end = at + this.count;
    const take = (crowd: number[]): void => {
      // Each element starts elsewhere in a crowd, or some of a large crowd would be nobody's neighbours.
      for (let step = 1; step <= crowd.length && at < end; step++) {
        const other = crowd[(element + step) % crowd.length];
        if (other !== element) this.elements[at++] = other;
      }
    };
    take(this.crowds[home]);
    if (at < end) for (const site of this.findSites(home, this.count + 1)) if (site !== home) take(this.crowds[site]);
    this.isKnown[element] = 1;
  }
}

function indexFinder(places: readonly number[], points: ArrayLike<number>): SiteFinder {
  const index = new Flatbush(places.length);
  for (const place of places) index.add(points[2 * place], points[2 * place + 1]);
  index.finish();
  return (site, count) => index.neighbors(points[2 * places[site]], points[2 * places[site] + 1], count);
}

function scanFinder(places: readonly number[], measure: (from: number, to: number) => number): SiteFinder {
  const distances = new Float64Array(places.length);
  return (site, count) => {
    const nearest: number[] = [];
    for (let step = 0; step < places.length; step++) {
      const other = (site + step) % places.length;
      const distance = measure(places[site], places[other]);
      if (nearest.length === count && distance >= distances[nearest[count - 1]]) continue;
      distances[other] = distance;
      let at = Math.min(nearest.length, count - 1);
      for (; at > 0 && distances[nearest[at - 1]] > distance; at--) nearest[at] = nearest[at - 1];
      nearest[at] = other;
    }
    return nearest;
  };
}
