// A roster from two scalar variables, with no lists: who works each shift, and at which desk.
// baton solve examples/models/roster.json --model examples/models/roster.ts
import { count, countDistinct, defineModel, equal, forEach, forEachUniquePair, max, min } from "baton-solver";
import { z } from "zod";

const nurse = z.strictObject({ id: z.string(), skills: z.array(z.string()), daysOff: z.array(z.int()).default([]) });
const shift = z.strictObject({ id: z.string(), day: z.int(), skill: z.string() });

type Shift = z.output<typeof shift> & { nurse?: z.output<typeof nurse>; desk?: string };

export default defineModel({
  name: "roster",
  read: z.strictObject({
    desks: z.array(z.string()),
    nurses: z.array(nurse),
    shifts: z.array(shift.transform((each): Shift => each)),
  }),
  scalar: [
    {
      entities: "shifts",
      field: "nurse",
      range: ({ nurses, shifts }, at) => nurses.filter(({ skills }) => skills.includes(shifts[at].skill)),
    },
    { entities: "shifts", field: "desk", range: ({ desks }) => desks },
  ],
  constraints: ({ shifts }) => [
    forEachUniquePair(
      shifts,
      equal(({ day }) => day),
      equal(({ nurse }) => nurse),
    )
      .penalize("hard")
      .named("two shifts in a day"),
    forEachUniquePair(
      shifts,
      equal(({ day }) => day),
      equal(({ desk }) => desk),
    )
      .penalize("hard")
      .named("shared desk"),
    forEach(shifts)
      .filter(({ nurse, day }) => nurse?.daysOff.includes(day) ?? false)
      .penalize("hard")
      .named("day off"),
    forEach(shifts)
      .groupBy(({ nurse }) => nurse, count())
      .penalize("soft", (_, worked) => 10 * worked ** 2)
      .named("uneven load"),
    forEach(shifts)
      .groupBy(
        ({ nurse }) => nurse,
        min(({ day }) => day),
        max(({ day }) => day),
      )
      .penalize("soft", (_, first, last) => last - first)
      .named("days from first to last shift"),
    forEach(shifts)
      .groupBy(
        ({ nurse }) => nurse,
        countDistinct(({ desk }) => desk),
      )
      .penalize("soft", (_, desks) => desks - 1)
      .named("changes of desk"),
  ],
});
