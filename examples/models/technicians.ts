// Technicians' rounds: shadows give the arrival times, and the rule of its own is that a customer meets one technician.
// baton solve examples/models/technicians.json --model examples/models/technicians.ts
import { defineModel, equal, forEach, forEachUniquePair } from "baton-solver";
import { z } from "zod";

const minutes = z.number().nonnegative();
const located = { id: z.string(), x: z.number(), y: z.number() };
const technician = z.strictObject({ ...located, skills: z.array(z.string()), start: minutes, mostWork: minutes });
const job = z.strictObject({ ...located, customer: z.string(), skill: z.string(), duration: minutes, due: minutes });

type Technician = z.infer<typeof technician> & { round: number[]; work: number };
type Job = z.infer<typeof job> & { technician?: Technician; previous?: Job; next?: Job; arrival?: number };

const travel = (from: Job | Technician, to: Job | Technician): number =>
  Math.round(Math.hypot(from.x - to.x, from.y - to.y));

export default defineModel({
  name: "technicians",
  read: z.strictObject({
    technicians: z.array(technician.transform((each): Technician => ({ ...each, round: [], work: 0 }))),
    jobs: z.array(job.transform((each): Job => each)),
  }),
  owners: "technicians",
  elements: "jobs",
  list: "round",
  allowsUnassigned: true,
  elementOwnerFn: ({ technicians, jobs }, job) =>
    technicians.flatMap(({ skills }, owner) => (skills.includes(jobs[job].skill) ? [owner] : [])),
  crossListDistanceMeter: ({ jobs }, from, to) => travel(jobs[from], jobs[to]),
  shadows: {
    inverse: "technician",
    previous: "previous",
    next: "next",
    cascading: {
      arrival: (_, job, previous, owner) =>
        (previous?.arrival ?? owner.start) + (previous?.duration ?? 0) + travel(previous ?? owner, job),
    },
    aggregates: { work: (_, job) => job.duration },
  },
  constraints: ({ technicians, jobs }) => [
    forEach(jobs)
      .filter((job) => job.technician === undefined)
      .penalize("soft", 10_000)
      .named("unassigned job"),
    forEach(technicians)
      .penalize("hard", ({ work, mostWork }) => Math.max(0, work - mostWork))
      .named("too much work"),
    forEachUniquePair(
      jobs,
      equal((job) => job.customer),
    )
      .filter((a, b) => a.technician !== undefined && b.technician !== undefined && a.technician !== b.technician)
      .penalize("hard")
      .named("one technician for a customer"),
    forEach(jobs)
      .penalize("soft", ({ arrival = 0, due }) => 5 * Math.max(0, arrival - due))
      .named("late arrival"),
    forEach(jobs)
      .penalize("soft", (job) => {
        const { technician: home, previous, next } = job;
        return home ? travel(previous ?? home, job) + (next ? 0 : travel(job, home)) : 0;
      })
      .named("travel"),
  ],
  describe: ({ jobs }) => ({ arrivals: jobs.map(({ id, arrival }) => ({ id, arrival })) }),
});
