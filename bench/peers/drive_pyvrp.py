"""PyVRP at its default settings, with the scaling of its own benchmarks."""

from types import SimpleNamespace

import numpy as np
import pyvrp
from pyvrp.constants import MAX_SIZE, MAX_VALUE

from driver import Run, Units, drive
from pyvrp_day import solve_day

UNLIMITED = np.iinfo(np.int64).max


def build(problem: SimpleNamespace, units: Units) -> pyvrp.ProblemData:
    visit_at = {visit.node: visit for visit in problem.visits}
    clients = [
        pyvrp.Client(
            visit.node,
            delivery=[units(visit.demand)],
            service_duration=units(visit.service),
            tw_early=units(visit.opens),
            tw_late=units(visit.closes, UNLIMITED),
            release_time=units(visit.release),
            prize=units(visit.prize),
            required=visit.prize is None,
        )
        for visit in problem.visits
        if not problem.shipments
    ]

    def timing(node: int) -> tuple[int, int, int]:
        return units(visit_at[node].opens), units(visit_at[node].closes, UNLIMITED), units(visit_at[node].service)

    shipments = [
        pyvrp.Shipment(each.pickup, each.delivery, *timing(each.pickup), *timing(each.delivery), [units(each.amount)])
        for each in problem.shipments
    ]
    profiles = list(dict.fromkeys(tuple(kind.barred) for kind in problem.fleet))
    vehicle_types = [
        pyvrp.VehicleType(
            num_available=len(kind.vehicles),
            capacity=[units(kind.capacity, UNLIMITED)],
            start_depot=kind.depot,
            end_depot=kind.depot,
            fixed_cost=units(kind.fixedCost),
            tw_early=units(kind.opens),
            tw_late=units(kind.closes, UNLIMITED),
            shift_duration=units(kind.maxDuration, UNLIMITED),
            unit_distance_cost=kind.distanceCost,
            profile=profiles.index(tuple(kind.barred)),
            reload_depots=kind.reloadDepots,
            max_reloads=MAX_SIZE if kind.maxReloads is None else kind.maxReloads,
        )
        for kind in problem.fleet
    ]
    return pyvrp.ProblemData(
        [pyvrp.Location(x, y) for x, y in problem.points or [(0, 0)] * problem.nodeCount],
        clients,
        [pyvrp.Depot(node) for node in range(problem.nodeCount - len(problem.visits))],
        vehicle_types,
        [without(units.distances, barred) for barred in profiles],
        # Its own reader bars the legs in the durations too, but then its search can run on for ever.
        [units.durations] * len(profiles),
        shipments=shipments,
    )


def without(matrix: np.ndarray, barred: tuple[int, ...]) -> np.ndarray:
    matrix = matrix.copy()
    matrix[list(barred), :] = matrix[:, list(barred)] = MAX_VALUE
    np.fill_diagonal(matrix, 0)
    return matrix


def solve(problem: SimpleNamespace, run: Run) -> list | None:
    units = Units(problem)
    data = build(problem, units)

    def is_over(best_cost: int) -> bool:
        if best_cost < MAX_VALUE:
            run.found(best_cost / units.scale)
        return run.elapsed() >= run.seconds

    def node_of(activity: pyvrp.Activity) -> int:
        if activity.is_shipment():
            shipment = problem.shipments[activity.idx]
            return shipment.pickup if activity.is_pickup() else shipment.delivery
        return activity.idx if activity.is_depot() else problem.visits[activity.idx].node

    run.start()
    best = pyvrp.solve(data, is_over, seed=run.seed, collect_stats=False).best
    if not best.is_feasible():
        return None
    unused = [iter(kind.vehicles) for kind in problem.fleet]
    return [(next(unused[route.vehicle_type()]), [node_of(stop) for stop in route][1:-1]) for route in best.routes()]


drive(solve, solve_day)
