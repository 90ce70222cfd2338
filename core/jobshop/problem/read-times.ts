import { type Faults, quote } from "../../input/faults.ts";
import { Ids, itemPlace } from "../../input/ids.ts";
import { DAY, TimeZone } from "../../input/time-zone.ts";
import { DatedShifts, MachineCalendar, merged, type Shifts, WeeklyShifts } from "./calendar.ts";
import { describeForms, isDate, ShopClock } from "./clock.ts";
import type { Period, Resource } from "./problem.ts";
import { type CalendarJson, EPOCH_SECONDS, type ShopJson, WEEKDAYS } from "./schema.ts";

type ShiftJson = NonNullable<CalendarJson["shifts"]>[number];

const isWeekly = ({ start, end }: ShiftJson): boolean => start.form === "a time of day" || end.form === "a time of day";

export function readClock(json: ShopJson, faults: Faults): ShopClock {
  const { start, now, timeZone, jobs, calendars, machines, resources } = json;
  const shifts = calendars.flatMap(({ shifts = [] }) => shifts);
  const crews = resources.flatMap(({ capacity }) => (typeof capacity === "number" ? [] : capacity));
  const beginnings = [
    start,
    now,
    ...jobs.flatMap(({ release, operations }) => [release, ...operations.map(({ pinnedStart }) => pinnedStart)]),
  ].filter((time) => time !== undefined);
  const stated = [
    ...beginnings,
    ...jobs.flatMap(({ due, deadline, operations }) => [due, deadline, ...operations.map(({ release }) => release)]),
    ...[...calendars, ...machines, ...resources, ...crews]
      .flatMap(({ downtime }) => downtime)
      .concat(shifts.filter((shift) => !isWeekly(shift)))
      .flatMap((period) => [period.start, period.end]),
  ].filter((time) => time !== undefined);
  const zone = timeZone === undefined ? undefined : TimeZone.named(timeZone);
  if (timeZone !== undefined && !zone)
    faults.add("timeZone", `${quote(timeZone)} is not a time zone; write one such as "Europe/Berlin"`);
  const clock = new ShopClock(stated[0], zone);
  const { sample } = clock;
  const stray = stated.find((time) => !clock.accepts(time));
  if (stray) faults.add("", `write all times in one form: ${describeForms(sample, stray)}`);

  const hasShifts = shifts.some(isWeekly);
  if (sample.form === "a time of day" && (hasShifts || zone)) {
    faults.add("", `weekly shifts and a time zone need dates, but ${quote(String(sample.written))} is a time of day`);
  } else if (hasShifts && timeZone === undefined && sample.form !== "a date and time with no offset") {
    faults.add(
      "timeZone",
      `is required for weekly shifts${isDate(sample) ? "" : "; times and durations are then in seconds, or ISO 8601"}`,
    );
  } else if (shifts.length > 0 && clock.horizon === Infinity) {
    faults.add("timeZone", "is required for shifts, where times are numbers");
  }

  const isDated =
    isDate(sample) ||
    zone !== undefined ||
    (stated.length > 0 && stated.every(({ seconds }) => seconds >= EPOCH_SECONDS));
  // A pin alone does not say that nothing may begin before it.
  if (start) clock.origin = clock.instantOf(start);
  else if (isDated && !now && !jobs.some(({ release }) => release) && jobs.length > 0) {
    faults.add("start", "is required, as the times are dates and no job has a release");
  } else if (isDated && beginnings.length > 0) {
    clock.origin = beginnings.reduce((earliest, time) => Math.min(earliest, clock.instantOf(time)), Infinity);
  }
  return clock;
}

/** Each machine's calendar, and the resources with those of their crews. */
export function readCalendars(
  json: ShopJson,
  clock: ShopClock,
  faults: Faults,
): { calendars: MachineCalendar[]; resources: Resource[] } {
  const readPeriod = (period: CalendarJson["downtime"][number], place: string): Period => {
    const [start, end] = [clock.instantOf(period.start), clock.instantOf(period.end)];
    if (end < start) faults.add(place, `it ends at ${period.end.written}, before it starts at ${period.start.written}`);
    return { start, end };
  };
  const readDowntime = (periods: CalendarJson["downtime"], place: string): Period[] =>
    merged(periods.map((period, at) => readPeriod(period, `${place}.downtime[${at}]`)));
  const readShifts = (shifts: ShiftJson[], place: string): Shifts | undefined => {
    const dated = shifts.flatMap((shift, at) => {
      const where = `${place}.shifts[${at}]`;
      if (!isWeekly(shift) && shift.days)
        faults.add(`${where}.days`, "a shift with dates is worked once, so it has none");
      if (isWeekly(shift) && shift.start.form !== shift.end.form)
        faults.add(where, `write both times in one form: ${describeForms(shift.start, shift.end)}`);
      return isWeekly(shift) ? [] : readPeriod(shift, where);
    });
    const weekly = WeeklyShifts.of(shifts.filter(isWeekly).flatMap(periodsOfWeek), clock);
    const isAlwaysOpen = !weekly && dated.length < shifts.length;
    return dated.length === 0 || isAlwaysOpen ? weekly : new DatedShifts(merged(dated), weekly, clock);
  };
  const ids = Ids.of("calendar", json.calendars, "calendars", faults);
  const shared = json.calendars.map(({ id, shifts: written = [], downtime: closures }, at) => {
    const place = itemPlace("calendars", at, id);
    const [shifts, downtime] = [readShifts(written, place), readDowntime(closures, place)];
    return { shifts, downtime, calendar: new MachineCalendar(clock, shifts, [downtime]) };
  });
  const calendarOf = (id: string | undefined, place: string, ...downtime: Period[][]): MachineCalendar => {
    const base = id === undefined ? undefined : shared[ids.find(id, `${place}.calendar`)];
    if (base && downtime.every(({ length }) => length === 0)) return base.calendar;
    return new MachineCalendar(clock, base?.shifts, [base?.downtime ?? [], ...downtime]);
  };

  const calendars = json.machines.map(({ id, calendar, downtime }, at) => {
    const place = itemPlace("machines", at, id);
    return calendarOf(calendar, place, readDowntime(downtime, place));
  });
  const resources = json.resources.map(({ id, capacity, calendar, downtime }, at): Resource => {
    const place = itemPlace("resources", at, id);
    const down = readDowntime(downtime, place);
    if (typeof capacity === "number") return { id, crews: [{ capacity, calendar: calendarOf(calendar, place, down) }] };
    const crews = capacity.map((crew, number) => {
      const where = `${place}.capacity[${number}]`;
      const own = readDowntime(crew.downtime, where);
      return { capacity: crew.capacity, calendar: calendarOf(crew.calendar ?? calendar, where, down, own) };
    });
    return { id, crews };
  });
  return { calendars, resources };
}

/** A shift that ends no later than it starts ends on the next day. */
function periodsOfWeek({ days = [...WEEKDAYS], ...shift }: ShiftJson): Period[] {
  const [start, end] = [shift.start.seconds, shift.end.seconds];
  return days.map((day) => {
    const midnight = WEEKDAYS.indexOf(day) * DAY;
    return { start: midnight + start, end: midnight + end + (end <= start ? DAY : 0) };
  });
}
