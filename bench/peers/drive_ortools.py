"""OR-Tools' routing library with guided local search, as its guide advises. It has no seed.

Every matrix is handed over whole, so the search never calls back into Python for one.
"""

from datetime import timedelta
from types import SimpleNamespace

import numpy as np
from ortools.constraint_solver import pywrapcp, routing_enums_pb2

from driver import Run, Units, drive

UNLIMITED = 2**40
Strategy = routing_enums_pb2.FirstSolutionStrategy


class Model:
    def __init__(self, problem: SimpleNamespace):
        self.problem, self.units = problem, Units(problem)
        self.ids = [id for kind in problem.fleet for id in kind.vehicles]
        self.kinds = [kind for kind in problem.fleet for _ in kind.vehicles]
        depots = [kind.depot for kind in self.kinds]
        self.manager = pywrapcp.RoutingIndexManager(problem.nodeCount, len(depots), depots, depots)
        self.index = self.manager.NodeToIndex
        parameters = pywrapcp.DefaultRoutingModelParameters()
        parameters.reduce_vehicle_cost_model = True
        self.routing = pywrapcp.RoutingModel(self.manager, parameters)
        self.add_costs()
        self.add_loads()
        self.add_choices()
        limits = [item.closes for item in problem.visits + problem.fleet] + [kind.maxDuration for kind in problem.fleet]
        if any(limit is not None for limit in limits):
            self.add_times()

    def add_costs(self) -> None:
        rates = {kind.distanceCost for kind in self.kinds}
        arcs = {rate: self.routing.RegisterTransitMatrix((rate * self.units.distances).tolist()) for rate in rates}
        for vehicle, kind in enumerate(self.kinds):
            self.routing.SetArcCostEvaluatorOfVehicle(arcs[kind.distanceCost], vehicle)
            self.routing.SetFixedCostOfVehicle(self.units(kind.fixedCost), vehicle)
        # More than any plan that serves every required visit can cost.
        dearest_leg = max(rates) * int(self.units.distances.max()) + max(self.units(k.fixedCost) for k in self.kinds)
        prizes = sum(self.units(visit.prize) for visit in self.problem.visits)
        self.drop_penalty = 2 * self.problem.nodeCount * dearest_leg + prizes + 1

    def add_loads(self) -> None:
        changes = [0] * self.problem.nodeCount
        for visit in self.problem.visits:
            changes[visit.node] = self.units(visit.demand)
        for shipment in self.problem.shipments:
            amount = self.units(shipment.amount)
            changes[shipment.pickup], changes[shipment.delivery] = amount, -amount
        capacities = [self.units(kind.capacity, UNLIMITED) for kind in self.kinds]
        loads = self.routing.RegisterUnaryTransitVector(changes)
        self.routing.AddDimensionWithVehicleCapacity(loads, 0, capacities, True, "load")

    def add_choices(self) -> None:
        barred = [set(kind.barred) for kind in self.kinds]
        for visit in self.problem.visits:
            index = self.index(visit.node)
            # In a tight fleet it finds no first plan unless it may drop visits, which the search then brings back.
            if not self.problem.unlimitedFleet or visit.prize is not None:
                self.routing.AddDisjunction([index], self.units(visit.prize, self.drop_penalty))
            self.routing.VehicleVar(index).RemoveValues([at for at, nodes in enumerate(barred) if visit.node in nodes])

    def add_times(self) -> None:
        routing, units, solver = self.routing, self.units, self.routing.solver()
        services = np.zeros((self.problem.nodeCount, 1), dtype=np.int64)
        for visit in self.problem.visits:
            services[visit.node] = units(visit.service)
        legs = routing.RegisterTransitMatrix((units.durations + services).tolist())
        routing.AddDimension(legs, UNLIMITED, UNLIMITED, False, "time")
        time = routing.GetDimensionOrDie("time")
        windows = [(self.index(visit.node), visit) for visit in self.problem.visits]
        for vehicle, kind in enumerate(self.kinds):
            windows += [(routing.Start(vehicle), kind), (routing.End(vehicle), kind)]
            if kind.maxDuration is not None:
                time.SetSpanUpperBoundForVehicle(units(kind.maxDuration), vehicle)
        for index, item in windows:
            time.CumulVar(index).SetRange(units(item.opens), units(item.closes, UNLIMITED))
        for shipment in self.problem.shipments:
            pickup, delivery = self.index(shipment.pickup), self.index(shipment.delivery)
            routing.AddPickupAndDelivery(pickup, delivery)
            solver.Add(routing.VehicleVar(pickup) == routing.VehicleVar(delivery))
            solver.Add(time.CumulVar(pickup) <= time.CumulVar(delivery))


def first_strategy(problem: SimpleNamespace) -> int:
    """For each family, the construction that most often served every visit in trials."""
    if problem.shipments:
        return Strategy.LOCAL_CHEAPEST_INSERTION
    if not problem.unlimitedFleet and any(kind.maxDuration is not None for kind in problem.fleet):
        return Strategy.PARALLEL_CHEAPEST_INSERTION
    return Strategy.SAVINGS


def solve(problem: SimpleNamespace, run: Run) -> list | None:
    model = Model(problem)
    routing = model.routing
    parameters = pywrapcp.DefaultRoutingSearchParameters()
    parameters.first_solution_strategy = first_strategy(problem)
    parameters.local_search_metaheuristic = routing_enums_pb2.LocalSearchMetaheuristic.GUIDED_LOCAL_SEARCH
    parameters.time_limit.FromTimedelta(timedelta(seconds=run.seconds))

    def note_plan() -> None:
        if (cost := routing.CostVar().Min()) < model.drop_penalty:
            run.found(cost / problem.scale)

    routing.AddAtSolutionCallback(note_plan)
    run.start()
    best = routing.SolveWithParameters(parameters)
    if not best:
        return None

    def nodes_after(index: int):
        while not routing.IsEnd(index := best.Value(routing.NextVar(index))):
            yield model.manager.IndexToNode(index)

    return [(id, list(nodes_after(routing.Start(vehicle)))) for vehicle, id in enumerate(model.ids)]


drive(solve)
