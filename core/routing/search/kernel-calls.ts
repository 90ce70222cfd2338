import type { Kernel } from "../../engine/kernel/kernel.ts";

/** Of a node, a kind of vehicle or a profile in the kernel's memory. */
export type Address = number;

/** What kernel/setup.ts exports, where each call is explained. */
interface SetupCalls {
  create(
    features: number,
    metric: number,
    visitCount: number,
    stopCount: number,
    routeCount: number,
    kindCount: number,
    neighbourCount: number,
    loadPairs: number,
  ): Address;
  allocate(bytes: number): Address;
  setRates(latenessRate: number, wage: number, balanceWeight: number, rewardsWork: boolean): void;
  setOrders(orderCount: number, ticketCount: number): Address;
  addTable(index: number, table: Address, remainders: Address, placeCount: number): Address;
  addLines(factor: number, stepsPerUnit: number, bias: number, pace: number): Address;
  addNode(index: number, kind: number, place: number, x: number, y: number, z: number, service: number): Address;
  setWindows(node: Address, open: number, close: number, windows: Address, count: number): void;
  setEligible(node: Address, eligible: Address): void;
  describeVisit(
    node: Address,
    loads: Address,
    weight: number,
    prize: number,
    setup: number,
    release: number,
    due: number,
    latenessRate: number,
    collects: boolean,
  ): void;
  setPartner(node: Address, partner: Address): void;
  addVehicle(
    kind: number,
    travel: Address,
    start: Address,
    end: Address,
    limits: Address,
    pace: number,
    sharePerLoad: number,
    frozenCount: number,
  ): Address;
  setCosts(
    vehicle: Address,
    fixedCost: number,
    distanceRate: number,
    drivingRate: number,
    wage: number,
    surcharge: number,
    timeValue: number,
    workRate: number,
    regularTime: number,
    overtimeRate: number,
  ): void;
  setShift(
    vehicle: Address,
    departure: number,
    hasLeft: boolean,
    maxDuration: number,
    maxDistance: number,
    maxDriving: number,
    breakCount: number,
  ): void;
  setReloads(vehicle: Address, maxReloads: number, endsEmpty: boolean, depotCount: number): void;
  addRoute(index: number, vehicle: Address): void;
}

/** What kernel/setup-rules.ts exports. */
interface RuleCalls {
  setTimeline(patience: number, finishWeight: number, dawn: number): void;
  setExact(node: Address, exact: Address, maxRide: number, timesByType: Address, hasSetupInWindow: boolean): void;
  setPromise(exact: Address, from: number, to: number, rate: number): void;
  setHome(node: Address, route: number, fee: number): void;
  setBreak(pause: Address, lapses: boolean, maxLoad: Address): void;
  addRelation(kind: number, count: number): void;
  setRests(vehicle: Address, drivingSpell: number, drivingRest: number, workSpell: number, workRest: number): void;
  setDriving(
    vehicle: Address,
    traffic: Address,
    usualFactor: number,
    type: number,
    maxLength: number,
    mindsTime: boolean,
  ): void;
}

/** What kernel/index.ts and kernel/walk.ts export. */
interface SearchCalls {
  writeRoute(index: number, length: number, isLocked: boolean): number;
  durationOf(index: number): number;
  finishOf(index: number): number;
  priceRoute(index: number, length: number): number;
  timeBreaks(index: number, length: number): boolean;
  readRoute(index: number): number;
  nextChanged(): number;
  offerPlaces(visit: number, bound: number, everywhere: boolean, seed: number): void;
  editsPriced(): number;
  focusOn(count: number): void;
  copyAbsences(isLoading: boolean): void;
  travelCost(index: number, betweenStops: boolean): number;
  steer(
    longestString: number,
    packing: number,
    fixedPacking: number,
    mostFixedCost: number,
    routeBonus: number,
    prizePremium: number,
    absenceValue: number,
    hasAbsentees: boolean,
  ): void;
  walk(seed: number, steps: number, temperature: number, slack: number, record: number): number;
  describeCharges(basis: number): void;
  hearCharges(mostEffort: number): void;
  totalCharge(isHard: boolean): number;
  metCharges(): boolean;
  claimedHardGain(): number;
  claimedGain(): number;
  claimedSteering(): number;
}

export type RoutingWasm = Kernel<SetupCalls & RuleCalls & SearchCalls>;

/** Copies numbers into new memory of the kernel. */
export function store(wasm: RoutingWasm, values: Float64Array | Uint8Array): Address {
  const address = wasm.calls.allocate(values.byteLength);
  new Uint8Array(wasm.buffer, address).set(new Uint8Array(values.buffer, values.byteOffset, values.byteLength));
  return address;
}
