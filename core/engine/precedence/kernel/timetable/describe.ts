// The calls by which the caller describes a timetable, in this order, after the shop itself.
import { newPeriod, Period } from "../calendar";
import { INSTANT } from "../contract";
import { allocate } from "../memory";
import { Machine, none, nowhere, shop } from "../shop";
import { prepareTimes } from "./exchange";
import { Profile } from "./profile";
import { Link, Mode, Need, noTask, Placement, Station, Task, timetable } from "./task";
import { prepareTrials } from "./trial";

/** For each machine, what stands for it among a task's needs. */
let machineProfiles = changetype<StaticArray<Profile>>(0);

/** Returns the address at which times pass in and out. */
export function createTimetable(profileCount: i32, meanDuration: f64): usize {
  const count = shop.operations.length;
  const machineCount = shop.machines.length;
  timetable.meanDuration = meanDuration;
  timetable.isRegular = true;
  timetable.tasks = new StaticArray<Task>(count);
  timetable.order = new StaticArray<Task>(count);
  timetable.profiles = new StaticArray<Profile>(profileCount + machineCount);
  timetable.stations = new StaticArray<Station>(machineCount + 1);
  machineProfiles = new StaticArray<Profile>(machineCount);
  for (let at = 0; at < profileCount; at++) addProfile();
  for (let index = 0; index <= machineCount; index++)
    addStation(index, index < machineCount ? shop.machines[index] : nowhere);
  noTask.family = none.details.family;
  for (let index = 0; index < count; index++) {
    const task = changetype<Task>(heap.alloc(offsetof<Placement>() + offsetof<Task>()) + offsetof<Placement>());
    task.index = index;
    task.details = shop.operations[index].details;
    task.nextInBlock = task;
    task.nextOnSameMachine = task;
    timetable.tasks[index] = task;
  }
  prepareTrials();
  return prepareTimes();
}

/** One that is no machine's own, by its first period. Later calls name it by what this returns. */
export function addCalendar(number: i32, open: f64, close: f64, capacity: i32): Period {
  const period = newPeriod(number, open, close);
  period.capacity = capacity;
  return period;
}

export function addResource(profile: i32, lane: i32, capacity: i32): void {
  store<i32>(changetype<usize>(timetable.profiles[profile]) + offsetof<Profile>("capacity") + 4 * lane, capacity);
}

/** The calendar's periods follow each other without gaps, each with a capacity. */
export function varyCapacity(profile: i32, levels: Period, isFreedInPauses: bool): void {
  timetable.profiles[profile].firstLevel = levels;
  timetable.profiles[profile].isFreedInPauses = isFreedInPauses;
}

export function describeTask(index: i32, wantedStart: f64, wantedEnd: f64, keepsFamily: bool): void {
  const task = timetable.tasks[index];
  task.wantedStart = wantedStart;
  task.wantedEnd = wantedEnd;
  task.keepsFamily = keepsFamily;
  if (wantedStart >= 0 || wantedEnd >= 0) timetable.isRegular = false;
}

export function setPull(index: i32, pull: f64): void {
  timetable.tasks[index].pull = pull;
}

export function addNeed(index: i32, ofSetup: bool, profile: i32, lane: i32, units: i32): void {
  const task = timetable.tasks[index];
  const needs = ofSetup ? task.setupNeeds : task.needs;
  let need = needs;
  while (need && need.profile !== timetable.profiles[profile]) need = need.next;
  if (!need) {
    need = newNeed(timetable.profiles[profile], needs);
    if (ofSetup) task.setupNeeds = need;
    else task.needs = need;
  }
  store<i32>(changetype<usize>(need) + offsetof<Need>("units") + 4 * lane, units);
  if (ofSetup) timetable.hasSetupNeeds = true;
}

/** A machine of -1 is none, and a null calendar is the machine's own. */
export function addMode(index: i32, machine: i32, duration: f64, calendar: Period, setupCalendar: Period): void {
  const task = timetable.tasks[index];
  const mode = allocate<Mode>();
  const station = timetable.stations[machine < 0 ? shop.machines.length : machine];
  mode.duration = duration;
  mode.station = station;
  mode.period = calendar ? calendar : station.machine.period;
  mode.setupPeriod = setupCalendar ? setupCalendar : station.machine.period;
  mode.next = task.modes;
  task.modes = mode;
  // A task of no length books nothing, but must not fall inside another.
  if (machine >= 0 && duration < INSTANT) station.takesTurns = true;
}

export function addLink(fromIndex: i32, toIndex: i32, wait: f64, maxWait: f64, share: f64, isTight: bool): void {
  const link = allocate<Link>();
  link.from = timetable.tasks[fromIndex];
  link.to = timetable.tasks[toIndex];
  link.wait = wait;
  link.maxWait = maxWait;
  link.share = share;
  link.isTight = isTight;
  link.nextIn = link.to.predecessors;
  link.nextOut = link.from.successors;
  link.to.predecessors = link;
  link.from.successors = link;
  if (maxWait < Infinity) timetable.hasMaxWaits = true;
}

export function addFrozen(index: i32, machine: i32): void {
  timetable.tasks[index].isFrozen = true;
  timetable.stations[machine].lastFrozen = timetable.tasks[index];
}

export function setRings(index: i32, nextInBlock: i32, nextOnSameMachine: i32): void {
  timetable.tasks[index].nextInBlock = timetable.tasks[nextInBlock];
  timetable.tasks[index].nextOnSameMachine = timetable.tasks[nextOnSameMachine];
}

export function finishTimetable(): void {
  chooseTurns();
  for (let index = 0; index < timetable.tasks.length; index++) {
    const task = timetable.tasks[index];
    for (let each = task; !each.leader; each = each.nextOnSameMachine) each.leader = task;
    for (let mode = task.modes; mode; mode = mode.next) {
      const machine = mode.station.machine.index;
      mode.needs = task.needs;
      if (machine < 0 || mode.station.takesTurns) continue;
      if (!machineProfiles[machine]) {
        machineProfiles[machine] = addProfile();
        machineProfiles[machine].capacity = i32x4(1, 0, 0, 0);
      }
      mode.needs = newNeed(machineProfiles[machine], task.needs);
      mode.needs.units = i32x4(1, 0, 0, 0);
    }
  }
}

/** To fill gaps takes time, and pays only where resources or longest waits leave many of them. */
function chooseTurns(): void {
  const votes = new StaticArray<i32>(shop.machines.length);
  for (let index = 0; index < timetable.tasks.length; index++) {
    const task = timetable.tasks[index];
    const vote = task.needs || waitsLittle(task.predecessors) || waitsLittle(task.successors) ? 3 : -1;
    for (let mode = task.modes; mode; mode = mode.next)
      if (mode.station.machine.index >= 0) votes[mode.station.machine.index] += vote;
  }
  for (let index = 0; index < votes.length; index++) if (votes[index] < 0) timetable.stations[index].takesTurns = true;
}

function waitsLittle(link: Link): bool {
  return changetype<usize>(link) !== 0 && link.maxWait < Infinity;
}

function addStation(index: i32, machine: Machine): void {
  const station = allocate<Station>();
  station.machine = machine;
  station.takesTurns = machine.hasSetups || machine.frozenCount > 0;
  timetable.stations[index] = station;
}

function addProfile(): Profile {
  const profile = allocate<Profile>();
  timetable.profiles[timetable.profileCount++] = profile;
  return profile;
}

function newNeed(profile: Profile, next: Need): Need {
  const need = allocate<Need>();
  need.profile = profile;
  need.next = next;
  need.isSteady = !profile.firstLevel && (!next || next.isSteady);
  return need;
}
