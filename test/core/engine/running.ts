import { Solver } from "../../../core/engine/solver/solver.ts";

export function finish(solver) {
  while (!solver.stopReason) solver.run(() => 0, Infinity);
  return solver;
}

export function solveWhole(model, options) {
  return finish(new Solver(model, options));
}

/** Cuts the run every few steps, construction too, and goes on from JSON with a new solver; now and then a new model. */
export function solveInPieces(createModel, options, readingsPerPiece = 5) {
  let model = createModel();
  let solver = new Solver(model, options);
  let pieces = 0;
  while (!solver.stopReason) {
    let readings = 0;
    solver.run(() => (readings++ < readingsPerPiece ? 0 : 1), 1);
    if (solver.stopReason) break;
    const snapshot = JSON.parse(JSON.stringify(solver.snapshot()));
    if (++pieces % 3 === 0) model = createModel();
    solver = new Solver(model, options, snapshot);
  }
  return { solver, pieces };
}

export function* permutations(items) {
  if (items.length <= 1) yield items;
  else {
    for (const [index, item] of items.entries()) {
      for (const rest of permutations(items.toSpliced(index, 1))) yield [item, ...rest];
    }
  }
}
