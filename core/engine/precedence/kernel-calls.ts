/** What kernel/index.ts exports. A boolean comes back as 0 or 1. */
export interface ShopCalls {
  // Describing the shop
  create(operationCount: number, machineCount: number, familyCount: number): number;
  addMachine(index: number, mostOperations: number, frozenCount: number): void;
  setCalendar(machine: number, open: number, close: number): void;
  addPeriod(open: number, close: number): void;
  addSetups(machine: number): number;
  describeOperation(index: number, release: number, setupRelease: number, family: number, pauses: boolean): void;
  addPin(index: number): void;
  addChoice(index: number, machine: number, duration: number): void;
  addArc(from: number, to: number, wait: number): void;
  finishShop(): void;
  setObjective(groupCount: number, makespanWeight: number, setupWeight: number): void;
  addGroup(
    index: number,
    size: number,
    release: number,
    due: number,
    tardinessWeight: number,
    lateWeight: number,
    flowWeight: number,
    weight: number,
  ): void;
  prepareJobs(count: number): void;
  addJob(index: number, size: number): void;

  // The schedule
  writeMachine(index: number, length: number): void;
  readMachine(index: number, isBest: boolean): number;
  rebuild(): number;
  makespan(): number;
  startOf(index: number): number;
  endOfOperation(index: number): number;
  setupOf(index: number): number;
  findTails(): void;
  tailOf(index: number): number;
  earliestEndOn(index: number, machine: number, free: number, setup: number, ready: number, duration: number): number;

  // Walks
  setRecord(miss: number, cost: number): void;
  beatRecord(): number;
  claimedCost(isBest: boolean): number;
  claimedMiss(isBest: boolean): number;
  searchTabu(seed: number, steps: number, tenure: number): number;
  sweep(seed: number, count: number, temperature: number): void;
  tabuAddress(): number;
  anneal(seed: number, steps: number, mostEffort: number, temperature: number): number;
  annealWindow(
    seed: number,
    steps: number,
    mostEffort: number,
    temperature: number,
    first: number,
    size: number,
  ): number;
  tidy(seed: number, patience: number, mostEffort: number): void;
  prepareProposals(): void;
  propose(seed: number): number;
  spanOfJobs(): number;
  reorderJobs(seed: number, steps: number, mostEffort: number, temperature: number): number;
}
