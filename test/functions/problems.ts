/** Small seeded problems, in the formats of the public benchmarks. */

export function seededRandom(seed: number) {
  let state = Math.imul(seed + 1, 0x9e3779b9);
  return () => {
    state = (Math.imul(state, 1664525) + 1013904223) | 0;
    return (Math.imul(state ^ (state >>> 15), 0x2c1b3c6d) >>> 0) / 2 ** 32;
  };
}

export function routingProblem(stops: number, seed = 1) {
  const random = seededRandom(seed);
  const below = (bound) => Math.floor(random() * bound);
  const nodes = Array.from({ length: stops + 1 }, (_, index) => index + 1);
  return [
    ...["NAME: deliveries", "TYPE: CVRP", `DIMENSION: ${stops + 1}`, "EDGE_WEIGHT_TYPE: EUC_2D", "CAPACITY: 60"],
    "NODE_COORD_SECTION",
    ...nodes.map((node) => `${node} ${below(1000)} ${below(1000)}`),
    "DEMAND_SECTION",
    ...nodes.map((node) => `${node} ${node === 1 ? 0 : 1 + below(20)}`),
    ...["DEPOT_SECTION", "1", "-1", "EOF", ""],
  ].join("\n");
}

/** A square shop's optimum lies well above its lower bound, so the search does not stop early. */
export function shopProblem(size: number, seed = 1) {
  const random = seededRandom(seed);
  const job = () =>
    Array.from({ length: size }, (_, machine) => ({ machine, order: random() }))
      .sort((a, b) => a.order - b.order)
      .map(({ machine }) => `${machine} ${1 + Math.floor(random() * 99)}`)
      .join(" ");
  return [`${size} ${size}`, ...Array.from({ length: size }, job), ""].join("\n");
}
