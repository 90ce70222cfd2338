import type { Kernel } from "../../engine/kernel/kernel.ts";

/** What core/kernels/routing/index.ts exports. */
export interface RoutingCalls {
  create(visitCount: number, routeCount: number, neighbourCount: number, isTimed: boolean): number;
  useLines(scale: number, bias: number, step: number): void;
  useTable(placeCount: number): number;
  useOrders(orderCount: number, ticketCount: number): number;
  addNode(index: number, place: number, x: number, y: number, open: number, close: number, service: number): void;
  describeVisit(index: number, needs: number, prize: number, openingCost: number): void;
  addRoute(index: number, lacks: number, rate: number, fixedCost: number, maxDuration: number): void;
  writeRoute(index: number, length: number, isLocked: boolean): void;
  readRoute(index: number): number;
  nextChanged(): number;
  focusOn(count: number): void;
  offerSpares(count: number): void;
  walk(
    seed: number,
    steps: number,
    temperature: number,
    noise: number,
    record: number,
    packing: number,
    prizeFactor: number,
  ): number;
}

export type RoutingKernel = Kernel<RoutingCalls>;
