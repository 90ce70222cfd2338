// What the timetable knows beyond ../shop.ts. See ../../timetable-rules.ts for what the rules mean.
import { Period } from "../calendar";
import { Details, Machine } from "../shop";
import { Profile } from "./profile";

/** Where and when a task runs. It fills 64 bytes, so that a trial saves it in four loads. */
@unmanaged
export class Placement {
  start: f64;
  end: f64;
  setupStart: f64;
  setup: f64;
  /** The part of the cost that depends on this task alone, and the time by which it breaks hard rules. */
  cost: f64;
  miss: f64;
  mode: Mode;
  /** On a machine that takes its work in turn: the task before it, and the family that it leaves there. */
  before: Task;
  family: i32;
  /** Its place in the timetable's order. A trial restores that from the order, not from here. */
  position: i32;
}

/** An operation, as the timetable sees it. */
@unmanaged
export class Task extends Placement {
  /** It does not start earlier, nor does its setup. A trial sets them: see trial.ts. */
  hold: f64;
  setupHold: f64;
  /** What the order is sorted by. */
  key: f64;
  /** What the search, but not the objective, charges for each time unit of its end: see price.ts. */
  pull: f64;
  /** To start, or to end, sooner than this costs more than to wait; or -1. */
  wantedStart: f64;
  wantedEnd: f64;
  details: Details;
  modes: Mode;
  needs: Need;
  setupNeeds: Need;
  predecessors: Link;
  successors: Link;
  /** Rings: of the tasks that hardly wait for each other, and of those that share one machine. */
  nextInBlock: Task;
  nextOnSameMachine: Task;
  /** The first of that ring. Lists from outside the search may have the others elsewhere. */
  leader: Task;
  index: i32;
  /** The last trial that has saved it. That trial times it again. */
  savedIn: i32;
  /** How often this trial has gone back because the task would have waited too long. */
  retries: i32;
  keepsFamily: bool;
  isFrozen: bool;
  /** In this trial it takes the machine that is done with it first. */
  choosesMode: bool;
  /** Its needs are booked at its pinned time until it is placed. */
  isReserved: bool;

  /** As it was before the trial. */
  get old(): Placement {
    return changetype<Placement>(changetype<usize>(this) - offsetof<Placement>());
  }
}

/** One way to run a task: on one of its machines, or on none. */
@unmanaged
export class Mode {
  duration: f64;
  station: Station;
  /** The task's needs, and before them the machine, if that lets gaps be filled. */
  needs: Need;
  /** Periods of the calendars by which it and its setup work. They move along, which only saves looking. */
  period: Period;
  setupPeriod: Period;
  next: Mode;
}

@unmanaged
export class Need {
  /** A lane for each resource of the profile. */
  units: v128;
  profile: Profile;
  next: Need;
  /** Neither this profile's capacity nor that of a later need varies. */
  isSteady: bool;
}

/** An arc, in the lists of both its ends. */
@unmanaged
export class Link {
  wait: f64;
  maxWait: f64;
  /** The share of `from` after which `to` may start: 1 without overlap. */
  share: f64;
  from: Task;
  to: Task;
  nextIn: Link;
  nextOut: Link;
  /** Its ends belong to one block. */
  isTight: bool;
}

/** A machine, as the timetable sees it. */
@unmanaged
export class Station {
  machine: Machine;
  /** Of one that takes its work in turn, as setups require. Any other is booked like a resource, so that gaps get filled. */
  last: Task;
  lastAtCursor: Task;
  lastFrozen: Task;
  /** The trial that has changed what it ends with. */
  changedIn: i32;
  /** See look-ahead.ts. */
  metIn: i32;
  idleUntil: f64;
  takesTurns: bool;
}

@unmanaged
class Timetable {
  meanDuration: f64;
  tasks: StaticArray<Task>;
  /** Each task after its predecessors. The decoder places them in this order. */
  order: StaticArray<Task>;
  stations: StaticArray<Station>;
  profiles: StaticArray<Profile>;
  profileCount: i32;
  /** Off while given lists are timed, which every machine must then follow. */
  fillsGaps: bool;
  hasMaxWaits: bool;
  hasSetupNeeds: bool;
  /** It never pays to start later than one can. */
  isRegular: bool;
}

export const timetable = changetype<Timetable>(memory.data(offsetof<Timetable>()));
/** Stands before the first task on a machine. */
export const noTask = changetype<Task>(memory.data(offsetof<Task>(), 16));

export function copyPlacement(from: Placement, to: Placement): void {
  const source = changetype<usize>(from);
  const target = changetype<usize>(to);
  v128.store(target, v128.load(source));
  v128.store(target, v128.load(source, 16), 16);
  v128.store(target, v128.load(source, 32), 32);
  v128.store(target, v128.load(source, 48), 48);
}

export function modeOn(task: Task, machine: Machine): Mode {
  let mode = task.modes;
  while (mode && mode.station.machine !== machine) mode = mode.next;
  return mode;
}

export function takesTurns(station: Station): bool {
  return station.takesTurns || (!timetable.fillsGaps && station.machine.index >= 0);
}

export function needsOf(task: Task, mode: Mode): Need {
  return select(mode.needs, task.needs, timetable.fillsGaps);
}
