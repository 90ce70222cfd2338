import { type Faults, quote } from "../../input/faults.ts";
import { Ids, itemPlace } from "../../input/ids.ts";
import { DAY, TimeZone } from "../../input/time-zone.ts";
import { MachineCalendar, merged, WeeklyShifts } from "./calendar.ts";
import { describeForms, isDate, ShopClock } from "./clock.ts";
import type { Period } from "./problem.ts";
import { type CalendarJson, type ShopJson, WEEKDAYS } from "./schema.ts";

/** Where no time is smaller, numbers are taken for seconds since 1970. It is in the year 2001. */
const EPOCH_SECONDS = 1e9;

export function readClock(json: ShopJson, faults: Faults): ShopClock {
  const { start, now, timeZone, jobs, calendars, machines } = json;
  const beginnings = [
    start,
    now,
    ...jobs.flatMap(({ release, operations }) => [release, ...operations.map(({ pinnedStart }) => pinnedStart)]),
  ].filter((time) => time !== undefined);
  const stated = [
    ...beginnings,
    ...jobs.flatMap(({ due }) => due ?? []),
    ...[...calendars, ...machines].flatMap(({ downtime }) => downtime.flatMap((period) => [period.start, period.end])),
  ];
  const zone = timeZone === undefined ? undefined : TimeZone.named(timeZone);
  if (timeZone !== undefined && !zone)
    faults.add("timeZone", `${quote(timeZone)} is not a time zone; write one such as "Europe/Berlin"`);
  const clock = new ShopClock(stated[0], zone);
  const { sample } = clock;
  const stray = stated.find((time) => !clock.accepts(time));
  if (stray) faults.add("", `write all times in one form: ${describeForms(sample, stray)}`);

  const hasShifts = calendars.some(({ shifts }) => shifts);
  if (sample.form === "a time of day" && (hasShifts || zone)) {
    faults.add("", `weekly shifts and a time zone need dates, but ${quote(String(sample.written))} is a time of day`);
  } else if (hasShifts && timeZone === undefined && sample.form !== "a date and time with no offset") {
    faults.add(
      "timeZone",
      `is required for weekly shifts${isDate(sample) ? "" : "; times and durations are then in seconds, or ISO 8601"}`,
    );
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

/** Each machine's calendar. */
export function readCalendars({ calendars, machines }: ShopJson, clock: ShopClock, faults: Faults): MachineCalendar[] {
  const readDowntime = (periods: CalendarJson["downtime"], place: string): Period[] =>
    merged(
      periods.map((period, at) => {
        const [start, end] = [clock.instantOf(period.start), clock.instantOf(period.end)];
        if (end < start)
          faults.add(
            `${place}.downtime[${at}]`,
            `it ends at ${period.end.written}, before it starts at ${period.start.written}`,
          );
        return { start, end };
      }),
    );
  const ids = Ids.of("calendar", calendars, "calendars", faults);
  const shared = calendars.map(({ id, shifts = [], downtime }, at) => ({
    shifts: WeeklyShifts.of(shifts.flatMap(periodsOfWeek), clock),
    downtime: readDowntime(downtime, itemPlace("calendars", at, id)),
  }));
  return machines.map(({ id, calendar, downtime }, at) => {
    const place = itemPlace("machines", at, id);
    const base = calendar === undefined ? undefined : shared[ids.find(calendar, `${place}.calendar`)];
    return new MachineCalendar(clock, base?.shifts, [base?.downtime ?? [], readDowntime(downtime, place)]);
  });
}

/** A shift that ends no later than it starts ends on the next day. */
function periodsOfWeek({ days = [...WEEKDAYS], start, end }: NonNullable<CalendarJson["shifts"]>[number]): Period[] {
  return days.map((day) => {
    const midnight = WEEKDAYS.indexOf(day) * DAY;
    return { start: midnight + start, end: midnight + end + (end <= start ? DAY : 0) };
  });
}
