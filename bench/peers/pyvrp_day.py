"""PyVRP on a day. Each visit has a location of its own, so that setups and skills can be part of the legs into it.

A visit with several windows is a group of clients, of which one is served.
"""

from types import SimpleNamespace

import numpy as np
import pyvrp
from pyvrp.constants import MAX_SIZE

from day import Day, down
from driver import Run
from pause import Pause

# Its penalties start at 50,000 for a unit and fall slowly, so these set how freely it passes through infeasible plans.
DEAREST_LEG = 1_000_000
LARGEST_CAPACITY = 10_000
# Dearer than any penalty, yet small enough not to overflow when it is penalised as a distance itself.
BARRED = 10**10
UNLIMITED = np.iinfo(np.int64).max


class Model:
    def __init__(self, day: Day):
        self.day, self.pause = day, Pause(day, is_used=True)
        self.money, self.scales = day.cost_scale(DEAREST_LEG), day.load_scales(LARGEST_CAPACITY)
        ends = [(day.place(place), 0) for kind in day.fleet for place in (kind.start, kind.end)]
        reloads = [(depot.place, depot.service) for kind in day.fleet for depot in kind.reloadDepots]
        self.depots = list(dict.fromkeys(ends + reloads))
        self.places = [visit.place for visit in day.visits] + [place for place, _ in self.depots]
        self.clients, self.groups, self.visit_of_client = [], [], []
        for at, visit in enumerate(day.visits):
            if not visit.shipment:
                self.add_visit(at, visit)

    def data(self) -> pyvrp.ProblemData:
        day = self.day
        depots = [
            pyvrp.Depot(len(day.visits) + at, service_duration=day.span(service))
            for at, (_, service) in enumerate(self.depots)
        ]
        types, distances, durations = zip(*(self.vehicle_type(at, kind) for at, kind in enumerate(day.fleet)))
        locations = [pyvrp.Location(0, 0) for _ in self.places]
        shipments = [self.shipment(*ends) for ends in day.shipments()]
        return pyvrp.ProblemData(locations, self.clients, depots, types, distances, durations, self.groups, shipments)

    def add_visit(self, at: int, visit: SimpleNamespace) -> None:
        day, windows = self.day, self.pause.windows(visit)
        group = None if len(windows) == 1 else len(self.groups)
        if group is not None:
            members = range(len(self.clients), len(self.clients) + len(windows))
            self.groups.append(pyvrp.ClientGroup(list(members), required=visit.prize is None))
        for start, end in windows:
            self.visit_of_client.append(at)
            client = pyvrp.Client(
                at,
                delivery=day.load(visit.delivery, self.scales),
                pickup=day.load(visit.pickup, self.scales),
                service_duration=day.span(visit.service),
                tw_early=start,
                tw_late=end,
                release_time=self.pause.opening(day.opening(visit.release)),
                prize=round((visit.prize or 0) * self.money),
                required=visit.prize is None and group is None,
                group=group,
            )
            self.clients.append(client)

    def shipment(self, pickup: int, delivery: int) -> pyvrp.Shipment:
        def timing(at: int) -> tuple[int, int, int]:
            visit = self.day.visits[at]
            return *max(self.pause.windows(visit), key=lambda each: each[1] - each[0]), self.day.span(visit.service)

        first = self.day.visits[pickup]
        amount, prize = self.day.load(first.shipment.amount, self.scales), round(2 * (first.prize or 0) * self.money)
        return pyvrp.Shipment(pickup, delivery, *timing(pickup), *timing(delivery), amount, prize, first.prize is None)

    def vehicle_type(self, profile: int, kind: SimpleNamespace) -> tuple[pyvrp.VehicleType, np.ndarray, np.ndarray]:
        """With the distances and durations of its own profile. The distances are costs, so a limit is a cost too."""
        day, pause, between = self.day, self.pause, np.ix_(self.places, self.places)
        costs, unit_cost, max_distance = day.driving_costs(kind) * self.money, 1, UNLIMITED
        if kind.maxDistance is not None:
            distances = day.legs[kind.profile, 0]
            rate = costs.sum() / distances.sum()
            rate, unit_cost = (rate, 1) if rate > 0 else (day.length_scale, 0)
            costs, max_distance = distances * rate, down(kind.maxDistance * rate)
        costs = np.ceil(costs[between]).astype(np.int64)
        costs[day.no_road[kind.profile][between]] = BARRED
        costs[kind.barred, :] = costs[:, kind.barred] = BARRED
        setups = [day.span(visit.setup) for visit in day.visits] + [0] * len(self.depots)
        durations = day.durations(kind)[between] + np.not_equal.outer(self.places, self.places) * setups
        for matrix in (costs, durations):
            np.fill_diagonal(matrix, 0)

        (opens, closes), rest = pause.shift(kind), sum(each.duration for each in kind.breaks)
        vehicle_type = pyvrp.VehicleType(
            num_available=len(kind.vehicles),
            capacity=day.capacity(kind, self.scales),
            start_depot=self.depots.index((day.place(kind.start), 0)),
            end_depot=self.depots.index((day.place(kind.end), 0)),
            fixed_cost=round((kind.fixedCost + kind.durationCost * rest) * self.money),
            tw_early=opens,
            tw_late=closes,
            start_late=min(closes, pause.moment) if kind.breaks and kind.durationCost else closes,
            shift_duration=day.limit(kind.maxDuration) - pause.length,
            max_distance=max_distance,
            unit_distance_cost=unit_cost,
            unit_duration_cost=round(kind.durationCost * self.money / day.ticks),
            profile=profile,
            reload_depots=[self.depots.index((depot.place, depot.service)) for depot in kind.reloadDepots],
            max_reloads=MAX_SIZE if kind.maxReloads is None else kind.maxReloads,
        )
        return vehicle_type, costs, durations

    def stops(self, route: pyvrp.Route) -> list[tuple[str, int]]:
        kind, shipments = self.day.fleet[route.vehicle_type()], self.day.shipments()
        reloads = [(depot.place, depot.service) for depot in kind.reloadDepots]

        def stop(activity: pyvrp.Activity) -> tuple[str, int]:
            if activity.is_depot():
                return "reload", reloads.index(self.depots[activity.idx])
            if activity.is_shipment():
                return "visit", shipments[activity.idx][0 if activity.is_pickup() else 1]
            return "visit", self.visit_of_client[activity.idx]

        return [stop(activity) for activity in list(route)[1:-1]] + [("break", 0)] * len(kind.breaks)


def solve_day(problem: SimpleNamespace, run: Run) -> list | None:
    model = Model(Day(problem))
    data = model.data()
    run.start()
    best = pyvrp.solve(data, lambda _: run.elapsed() >= run.seconds, seed=run.seed, collect_stats=False).best
    if not best.is_feasible():
        return None
    unused = [iter(kind.vehicles) for kind in problem.fleet]
    return [(next(unused[route.vehicle_type()]), model.stops(route)) for route in best.routes()]
