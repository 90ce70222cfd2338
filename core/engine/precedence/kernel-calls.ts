/** What kernel/index.ts exports. A boolean comes back as 0 or 1. */
export interface ShopCalls extends TimetableCalls {
  // Describing the shop
  create(operationCount: number, machineCount: number, familyCount: number): number;
  addMachine(index: number, mostOperations: number, frozenCount: number): void;
  setCalendar(machine: number, open: number, close: number): void;
  addPeriod(open: number, close: number, capacity: number): void;
  addSetups(machine: number): number;
  describeOperation(index: number, release: number, shortestDuration: number, pauses: boolean): void;
  describeSetup(index: number, release: number, family: number, ownSetup: number): void;
  addDates(index: number, isPinned: boolean, deadline: number): void;
  addChoice(index: number, machine: number, duration: number): void;
  addArc(from: number, to: number, wait: number): void;
  finishShop(): void;
  setObjective(groupCount: number, makespanWeight: number, setupWeight: number, timePerCost: number): void;
  addGroup(
    index: number,
    size: number,
    release: number,
    due: number,
    tardinessWeight: number,
    lateWeight: number,
    flowWeight: number,
    earlyWeight: number,
    weight: number,
  ): void;
  priceChanges(moveWeight: number, shiftWeight: number): void;
  addEarlier(index: number, machine: number, start: number): void;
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

interface TimetableCalls {
  // Describing it
  createTimetable(profileCount: number, meanDuration: number): number;
  addCalendar(index: number, open: number, close: number, capacity: number): number;
  addResource(profile: number, lane: number, capacity: number): void;
  varyCapacity(profile: number, calendar: number, isFreedInPauses: boolean): void;
  describeTask(index: number, wantedStart: number, wantedEnd: number, keepsFamily: boolean): void;
  addNeed(index: number, ofSetup: boolean, profile: number, lane: number, units: number): void;
  addMode(index: number, machine: number, duration: number, calendar: number, setupCalendar: number): void;
  addLink(from: number, to: number, wait: number, maxWait: number, share: number, isTight: boolean): void;
  addFrozen(index: number, machine: number): void;
  setRings(index: number, nextInBlock: number, nextOnSameMachine: number): void;
  finishTimetable(): void;
  preparePrices(): void;
  setPull(index: number, pull: number): void;

  // Its times and order
  timeLists(): number;
  mendTimetable(looksAhead: boolean): void;
  startOfTask(index: number): number;
  endOfTask(index: number): number;
  setupOfTask(index: number): number;
  setupStartOfTask(index: number): number;
  writeOrder(): void;
  readOrder(): void;

  // Walks
  annealTimetable(
    seed: number,
    steps: number,
    mostEffort: number,
    temperature: number,
    cursor: number,
    justifications: number,
  ): number;
  timetableCursor(): number;
  tidyTimetable(seed: number, patience: number, mostEffort: number): void;
}
