import { sum } from "../../../input/numbers.ts";
import type { ScheduleScore } from "../../constraints/list-precedence-makespan.ts";
import { Cooling, type SavedCooling, type Temperatures } from "../../search/cooling.ts";
import type { Search } from "../../search/search.ts";
import { pressureOn } from "./list-level.ts";
import {
  JUSTIFICATIONS,
  MAKESPAN_COOLING,
  PULL,
  TIED_HEAT,
  TIMETABLE_COOLING,
  TIMETABLE_EFFORT,
} from "./parameters.ts";
import { ShopWalks } from "./walks.ts";

/** Where the last walk ended. Times do not tell the order, which matters where elements wait for each other. */
interface Place {
  order: number[];
  cursor: number;
}

interface State {
  cooling: SavedCooling;
  place: Place | undefined;
}

/** Simulated annealing on the order in which the timetable places the elements. */
export class TimetableLevel {
  private readonly walks: ShopWalks;
  private readonly cooling: Cooling;
  /** Before each sweep over the order. */
  private readonly justifications: number;
  private place: Place | undefined;

  constructor(
    private readonly search: Search,
    private readonly constraint: ScheduleScore,
    temperatures: Temperatures,
  ) {
    const { schedule, objective, inserter } = constraint;
    const { graph, kernel, timetable } = schedule;
    const { elements = [], resources = [] } = timetable?.rules ?? {};
    const tiedShare = elements.filter(({ maxWaits }) => maxWaits).length / graph.count;
    this.walks = new ShopWalks(search, constraint);
    const scale = inserter.costScale() * (1 + TIED_HEAT * tiedShare);
    const parameters = objective.groups.length > 0 ? TIMETABLE_COOLING : MAKESPAN_COOLING;
    this.cooling = new Cooling(
      search,
      () => scale * Math.min(1, pressureOn(search, constraint) ?? 1),
      temperatures,
      parameters,
    );
    // A justification leaves longest waits out, and then seldom gains.
    this.justifications =
      Math.max(1, JUSTIFICATIONS.perElement * graph.count) * (tiedShare > 0 ? JUSTIFICATIONS.withMaxWaits : 1);
    // Each element counts by the share that it takes of all machines and of each resource.
    const works = elements.map(({ needs = [] }, element) => {
      const owners = graph.isOwnerless(element) ? 0 : 1 / graph.ownerCount;
      return (
        graph.shortestDurations[element] *
        (owners + sum(needs, ({ resource, units }) => units / resources[resource].capacity))
      );
    });
    const weight = objective.changes?.time ? 0 : (PULL * objective.makespanWeight) / (sum(works, Number) || 1);
    for (const [element, work] of works.entries()) kernel.calls.setPull(element, weight * work);
  }

  start(): void {
    this.place = undefined;
    this.cooling.start();
  }

  /** At this point of the cooling, from 0 to 1. */
  walk(mostSteps: number, progress: number): void {
    const { search, cooling, walks } = this;
    const { kernel } = walks;
    const { count } = this.constraint.schedule.graph;
    cooling.advance(Math.min(mostSteps, search.ownRules.walkLength), progress, count);
    const steps = search.ownRules.beginWalk(mostSteps, cooling.temperature);
    const from = this.place;
    let [order, cursor]: [number[], number] = [[], 0];
    walks.walk(search.best.score, (calls, seed) => {
      if (from) {
        kernel.exchange.set(from.order);
        calls.writeOrder();
      }
      const effort = Math.max(TIMETABLE_EFFORT.least, TIMETABLE_EFFORT.passes * count);
      const made = calls.annealTimetable(
        seed,
        steps,
        effort,
        cooling.temperature,
        from?.cursor ?? 0,
        this.justifications,
      );
      calls.readOrder();
      [order, cursor] = [Array.from(kernel.exchange.subarray(0, count)), calls.timetableCursor()];
      return made;
    });
    this.place = { order, cursor };
  }

  save(): State {
    return { cooling: this.cooling.save(), place: this.place };
  }

  restore(state: unknown): void {
    const { cooling, place } = state as State;
    this.cooling.restore(cooling);
    this.place = place;
  }
}
