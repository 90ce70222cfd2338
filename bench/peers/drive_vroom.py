"""VROOM on one thread. It has no seed."""

from types import SimpleNamespace

import vroom

from driver import Run, Units, drive
from vroom_day import solve_day
from vroom_levels import explore

UNLIMITED = 2**31 - 1
SECONDS_PER_HOUR = 3600


def dearest_rate(problem: SimpleNamespace) -> int:
    """VROOM's costs must fit in 32 bits, so they count in units of this."""
    return max(kind.distanceCost for kind in problem.fleet)


def build(problem: SimpleNamespace, units: Units) -> vroom.Input:
    model = vroom.Input()
    # It minimises the cost of driving time, so that stands for distance.
    model.set_durations_matrix("car", units.durations)
    dearest = dearest_rate(problem)

    def window(item: SimpleNamespace) -> vroom.TimeWindow:
        # Given no window at all, it runs its faster search for capacities alone.
        if item.closes is None and item.opens == 0:
            return vroom.TimeWindow()
        return vroom.TimeWindow(units(item.opens), units(item.closes, UNLIMITED))

    for kind in problem.fleet:
        costs = vroom.VehicleCosts(
            fixed=units(kind.fixedCost / dearest), per_hour=round(SECONDS_PER_HOUR * kind.distanceCost / dearest)
        )
        capacity = [units(kind.capacity, UNLIMITED)]
        for id in kind.vehicles:
            model.add_vehicle(
                vroom.Vehicle(id, kind.depot, kind.depot, capacity=capacity, time_window=window(kind), costs=costs)
            )

    stops = {
        visit.node: {
            "id": visit.node,
            "location": visit.node,
            "default_service": units(visit.service),
            "time_windows": [window(visit)],
        }
        for visit in problem.visits
    }
    for shipment in problem.shipments:
        ends = [vroom.ShipmentStep(**stops[node]) for node in (shipment.pickup, shipment.delivery)]
        model.add_shipment(*ends, amount=vroom.Amount([units(shipment.amount)]))
    if not problem.shipments:
        model.add_job([vroom.Job(**stops[visit.node], delivery=[units(visit.demand)]) for visit in problem.visits])
    return model


def solve(problem: SimpleNamespace, run: Run) -> list:
    model = build(problem, Units(problem))
    plans = []
    run.start()
    for plan in explore(model, run):
        plans.append(plan)
        if plan.summary.unassigned == 0:
            run.found(plan.summary.cost * dearest_rate(problem) / problem.scale)
    best = min(plans, key=lambda plan: (plan.summary.unassigned, plan.summary.cost))
    stops = best.routes.query("type != 'start' and type != 'end'")
    return [(int(vehicle), route.location_index.tolist()) for vehicle, route in stops.groupby("vehicle_id")]


drive(solve, solve_day)
