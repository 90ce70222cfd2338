"""VROOM on a day. Each kind of vehicle has a profile with a matrix of costs, and a skill says which kinds may serve."""

import math
from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise
from types import SimpleNamespace

import numpy as np
import vroom

from day import NEVER, Day, Window, down
from driver import Run
from pause import Pause
from vroom_levels import explore

# All costs together must fit in 32 bits.
DEAREST_LEG = 50_000
LARGEST_CAPACITY = 100_000
NO_ROAD = 100 * DEAREST_LEG
# What is tried in turn until all visits are served: further trips in a shift, and seconds of lateness where it is priced.
RELIEFS = [(0, 0), (1, 1800), (2, 7200)]
# So that the vehicles do not all reload at once, they do so up to this share of a trip sooner or later.
STAGGER = 0.2


class Model:
    def __init__(self, day: Day, further_trips: int, grace: int, pauses: bool = False):
        self.day, self.further_trips, self.grace = day, further_trips, day.span(grace)
        self.money, self.scales = day.cost_scale(DEAREST_LEG), day.load_scales(LARGEST_CAPACITY)
        self.input, self.pause = vroom.Input(), Pause(day, pauses)
        # For each of VROOM's vehicles, the index of ours and its kind.
        self.owners: list[tuple[int, SimpleNamespace]] = []
        barred = [set(kind.barred) for kind in day.fleet]
        bars = [tuple(at in visits for visits in barred) for at in range(len(day.visits))]
        self.skills = list(dict.fromkeys(bars))
        self.skill_of = [self.skills.index(each) for each in bars]
        for at, kind in enumerate(day.fleet):
            self.add_profile(str(at), kind)
            self.add_vehicles(at, kind)
        self.add_work()

    def add_profile(self, name: str, kind: SimpleNamespace) -> None:
        day, no_road = self.day, self.day.no_road[kind.profile]
        setups = np.zeros(day.nowhere + 1)
        setups[[visit.place for visit in day.visits]] = [visit.setup for visit in day.visits]
        costs = day.driving_costs(kind, kind.durationCost) + kind.durationCost * setups * (1 - np.eye(len(setups)))
        self.input.set_costs_matrix(name, np.where(no_road, NO_ROAD, np.rint(costs * self.money)))
        self.input.set_durations_matrix(name, day.durations(kind))
        self.input.set_distances_matrix(name, day.distances(kind))

    def add_vehicles(self, at: int, kind: SimpleNamespace) -> None:
        day = self.day
        breaks = [
            vroom.Break(index, [vroom.TimeWindow(*each) for each in day.windows(rest)], day.span(rest.duration))
            for index, rest in enumerate(kind.breaks)
            if not self.pause.length
        ]
        fixed = kind.fixedCost + kind.durationCost * sum(rest.duration for rest in kind.breaks)
        limits = {} if kind.maxStops is None else {"max_tasks": kind.maxStops}
        if kind.maxDistance is not None:
            limits["max_distance"] = down(kind.maxDistance * day.length_scale)
        for number, (ours, shift) in enumerate(zip(kind.vehicles, self.shifts(kind), strict=True)):
            trips = self.trips(kind, shift, STAGGER * (2 * (number + 0.5) / len(kind.vehicles) - 1))
            for trip in trips:
                vehicle = vroom.Vehicle(
                    len(self.owners),
                    day.place(kind.start),
                    day.place(kind.end),
                    profile=str(at),
                    capacity=day.capacity(kind, self.scales),
                    skills={skill for skill, bars in enumerate(self.skills) if not bars[at]},
                    time_window=time_window(trip),
                    breaks=breaks,
                    costs=vroom.VehicleCosts(fixed=round(fixed * self.money / len(trips))),
                    **limits,
                )
                self.input.add_vehicle(vehicle)
                self.owners.append((ours, kind))

    def shifts(self, kind: SimpleNamespace) -> Iterator[Window]:
        """VROOM limits no route's duration, so the shifts of a kind are that long, and spread over the true one."""
        (opens, closes), longest = self.pause.shift(kind), self.day.limit(kind.maxDuration)
        longest -= 0 if longest == NEVER else self.pause.length
        slack = 0 if closes == NEVER else max(0, closes - opens - longest)
        for start in np.linspace(opens, opens + slack, len(kind.vehicles)).astype(int).tolist():
            yield start, min(closes, start + longest)

    def trips(self, kind: SimpleNamespace, shift: Window, later: float) -> list[Window]:
        """VROOM has no reloads, so a shift is cut into as many trips as the fleet needs to carry all."""
        if kind.maxReloads == 0:
            return [shift]
        day, (opens, closes) = self.day, shift
        room = sum(len(each.vehicles) * np.array(day.capacity(each, self.scales)) for each in day.fleet)
        needed = max(1, math.ceil((day.total_loads * self.scales / np.maximum(room, 1)).max()))
        count = min(needed + self.further_trips, 1 + (NEVER if kind.maxReloads is None else kind.maxReloads))
        reload = day.span(kind.reloadDepots[0].service)
        step = (closes + reload - opens) // count
        starts = [opens, *(opens + round((trip + later) * step) for trip in range(1, count)), closes + reload]
        return [(start, max(start, end - reload)) for start, end in pairwise(starts)]

    def add_work(self) -> None:
        day = self.day
        for at, visit in enumerate(day.visits):
            if not visit.shipment:
                loads = {
                    key: vroom.Amount(day.load(getattr(visit, key), self.scales)) for key in ("delivery", "pickup")
                }
                self.input.add_job(vroom.Job(**self.stop(at), **loads, skills={self.skill_of[at]}))
        for ends in day.shipments():
            amount = vroom.Amount(day.load(day.visits[ends[0]].shipment.amount, self.scales))
            steps = [vroom.ShipmentStep(**self.stop(at)) for at in ends]
            self.input.add_shipment(*steps, amount=amount, skills={self.skill_of[at] for at in ends})

    def stop(self, at: int) -> dict:
        day, visit = self.day, self.day.visits[at]
        setup, windows = day.span(visit.setup), self.pause.windows(visit)
        if visit.latenessCost is not None:
            windows[-1] = windows[-1][0], min(NEVER, windows[-1][1] + self.grace)
        # In VROOM a window bounds the start of the setup, not that of the service.
        windows = [(start, end if end == NEVER else max(start, end - setup)) for start, end in windows]
        return {
            "id": at,
            "location": visit.place,
            "default_setup": setup,
            "default_service": day.span(visit.service),
            "time_windows": [time_window(window) for window in windows],
        }

    def cost(self, plan) -> float:
        """With the wages for waiting, which VROOM leaves out."""
        waits = plan.routes.groupby("vehicle_id").waiting_time.sum().items() if plan.summary.waiting_time else []
        wages = sum(self.owners[vehicle][1].durationCost * wait for vehicle, wait in waits)
        return plan.summary.cost / self.money + wages / self.day.ticks

    def routes(self, plan) -> list:
        routes = defaultdict(list)
        for vehicle, steps in plan.routes.query("type != 'start' and type != 'end'").groupby("vehicle_id"):
            ours, kind = self.owners[vehicle]
            route = routes[ours]
            route += [("reload", 0)] if route else []
            route += [("break" if step.type == "break" else "visit", int(step.id)) for step in steps.itertuples()]
            route += [("break", 0)] if self.pause.length and kind.breaks else []
        return list(routes.items())


def time_window(window: Window) -> vroom.TimeWindow:
    # Given no window at all, it runs its faster search for capacities alone.
    return vroom.TimeWindow() if window == (0, NEVER) else vroom.TimeWindow(*window)


def solve_day(problem: SimpleNamespace, run: Run) -> list:
    day = Day(problem)
    has_relief = any(kind.maxReloads != 0 for kind in day.fleet) or any(v.latenessCost is not None for v in day.visits)
    models = [Model(day, *relief) for relief in (RELIEFS if has_relief else RELIEFS[:1])]
    if "shipments with breaks" in problem.features and "unlike breaks" not in problem.features:
        # It refuses a shipment to an empty vehicle if the delivery could not follow the break.
        models.insert(1, Model(day, 0, 0, pauses=True))
    run.start()
    tried = []
    for model in models:
        levels = explore(model.input, run, first_share=1 if model is models[-1] else 0.5)
        tried.append((next(levels), levels, model))
        if tried[-1][0].summary.unassigned == 0:
            break
    first, levels, model = min(tried, key=lambda each: each[0].summary.unassigned)
    return model.routes(min([first, *levels], key=lambda plan: (plan.summary.unassigned, model.cost(plan))))
