import { readFileSync } from "node:fs";
import { Solver } from "../../../core/engine/solver/solver.ts";
import { readProblem } from "../../../core/library/read-problem.ts";
import { writePlan } from "../../../core/library/write-plan.ts";
import { at, bytesOf, van, visit, window } from "../library/files.ts";

export const example = (path) =>
  JSON.parse(readFileSync(new URL(`../../../examples/${path}`, import.meta.url), "utf8"));

export function reportOn(content, { models, model, ...settings } = {}) {
  return solveAndReport(readProblem(bytesOf(content), { name: "problem", models, model }), settings);
}

/** The job's history is made up, with a gain in the middle of each one-second segment. */
export function solveAndReport(problem, { steps = 100, segments = 4, header } = {}) {
  const solver = new Solver(problem.createModel(), { seed: 1, limits: { steps } });
  while (!solver.stopReason) solver.run(() => 0, Infinity);
  const { assignment, score } = solver.best;
  const history = Array.from({ length: segments }, (_, segment) => ({
    seconds: segment + 0.5,
    segment,
    score: { hard: score.hard, soft: score.soft - 10 * (segments - 1 - segment) ** 2 },
  }));
  const segmentEnds = history.map(({ segment }) => ({ segment, seconds: segment + 1 }));
  const job = {
    name: "problem",
    status: "finished",
    steps,
    segments,
    seconds: segments,
    history,
    segmentEnds,
    ...header,
  };
  const html = writePlan(problem, assignment, job, "html");
  return {
    html,
    report: JSON.parse(/id="report">(.*?)<\/script>/s.exec(html)[1]),
    plan: () => JSON.parse(writePlan(problem, assignment, {}, "json")),
  };
}

export const MARKUP = `</script><!--<script><img src=x onerror="alert(1)">$&'`;

/** The van drives 100, waits 100, serves for 100 and drives on. "heavy" fits no vehicle. */
export const round = {
  vehicles: [van({ capacity: 30, shift: { start: 0 } })],
  visits: [
    visit("first", 0, { place: at(0, 100), delivery: 5, timeWindows: window(0, 100) }),
    visit("second", 0, { place: at(100, 100), delivery: 10, service: 100, timeWindows: window(300, 400) }),
    visit("heavy", 100, { delivery: 106 }),
  ],
};

/** "shaft" is cut from 0 to 40, and turned from 40 to 100 with a pause from 60 to 70, after a setup from 30. */
export const shop = {
  machines: [{ id: "saw" }, { id: "lathe", downtime: [{ start: 60, end: 70 }] }, { id: "drill" }],
  setups: [{ machines: ["lathe"], duration: 10 }],
  jobs: [
    {
      id: "shaft",
      due: 90,
      operations: [
        { id: "cut", machine: "saw", duration: 40 },
        { id: "turn", machine: "lathe", duration: 50, pauses: true, family: "steel" },
      ],
    },
    { id: "plate", due: 50, operations: [{ id: "bore", machine: "drill", duration: 20 }] },
  ],
};

/** Two fitters, one of whom leaves at 30. "frame" takes both until 10; the others then take one each, until 30 and 40. */
export const project = {
  calendars: [{ id: "early", downtime: [{ start: 30, end: 100 }] }],
  resources: [{ id: "fitter", capacity: [{ capacity: 1 }, { capacity: 1, calendar: "early" }] }],
  jobs: [
    {
      id: "shed",
      operations: [
        { id: "frame", duration: 10, needs: { fitter: 2 } },
        { id: "door", duration: 20, needs: { fitter: 1 }, after: ["frame"] },
        { id: "roof", duration: 30, needs: { fitter: 1 }, after: ["frame"] },
        { id: "dry", duration: 10, after: ["roof"] },
      ],
    },
  ],
};

export const matrixOnly = {
  places: [{ id: "depot" }, { id: "mill" }, { id: "farm" }],
  profiles: {
    road: {
      durations: [
        [0, 10, 50],
        [50, 0, 10],
        [10, 50, 0],
      ],
    },
  },
  vehicles: [{ id: "van", start: "depot", end: "depot" }],
  visits: ["farm", "mill"].map((id) => ({ id, place: id, service: 5 })),
};

/** Visits on a sunflower's spiral. */
export function largeRound(count) {
  const visits = Array.from({ length: count }, (_, index) => {
    const [radius, angle] = [30 * Math.sqrt(index + 1), 2.39996 * index];
    const place = at(Math.round(radius * Math.cos(angle)), Math.round(radius * Math.sin(angle)));
    return { id: `visit-${index}`, place, delivery: index % 400 === 399 ? 500 : 1 + (index % 3), service: 120 };
  });
  return { vehicles: [van({ count: count / 40, capacity: 100 })], visits };
}

export function largeShop(jobCount, machineCount = 100, length = 20) {
  const operationsOf = (job) =>
    Array.from({ length }, (_, step) => ({
      machine: `machine-${(job * 37 + step * (2 * (job % 20) + 1)) % machineCount}`,
      duration: 5 + ((job * 31 + step * 17) % 90),
    }));
  return {
    machines: Array.from({ length: machineCount }, (_, index) => ({ id: `machine-${index}` })),
    jobs: Array.from({ length: jobCount }, (_, job) => ({
      id: `job-${job}`,
      due: 5000 + 20 * job,
      operations: operationsOf(job),
    })),
  };
}
