"""CP-SAT on a shop.

Its argument is the number of workers. One searches deepest in a short time; eight, which share the core, bring in the
portfolio and the neighbourhood searches that its authors advise.
"""

import sys
from types import SimpleNamespace

from ortools.sat.python import cp_model

from cp_sat_model import ShopModel, quick_solver
from driver import Run, drive
from shop import dispatch, in_whole_units

# With calendars, each period costs variables, so a schedule may be only this many times as long as the first.
HORIZON_FACTOR = 2


class Tracer(cp_model.CpSolverSolutionCallback):
    def __init__(self, run: Run, unit: int):
        super().__init__()
        self.run, self.unit = run, unit

    def on_solution_callback(self) -> None:
        self.run.found(self.objective_value * self.unit)


def build(shop: SimpleNamespace, unit: int) -> tuple[ShopModel, cp_model.CpSolver]:
    """Beyond plain makespans it often finds no schedule in seconds, so it is given one to start from."""
    has_gaps = any(machine.periods != [[0, None]] for machine in shop.machines)
    has_setups = any(machine.setups.any() or machine.firstSetups.any() for machine in shop.machines)
    is_rich = has_gaps or has_setups or shop.objective.makespan < sum(vars(shop.objective).values())
    # Dispatching cannot keep a longest wait.
    is_rich = is_rich and not any(operation.maxWaits for operation in shop.operations)
    firsts, horizon = [dispatch(shop, may_wait) for may_wait in (False, True) if is_rich], shop.horizon
    if has_gaps:
        ends = [max(shop.machines[on].calendar.clock(end, is_end=True) for on, _, end in first) for first in firsts]
        horizon = max(HORIZON_FACTOR * min(ends), *ends)
    built = ShopModel(shop, horizon)
    built.minimise(unit)
    if firsts:
        built.start_from_best(firsts)
    return built, quick_solver() if is_rich else cp_model.CpSolver()


def solve(shop: SimpleNamespace, run: Run) -> list | None:
    unit = in_whole_units(shop)
    built, solver = build(shop, unit)
    solver.parameters.max_time_in_seconds = run.seconds
    solver.parameters.random_seed = run.seed
    solver.parameters.num_workers = int(sys.argv[1])
    if solver.parameters.num_workers == 1 and all(len(operation.choices) == 1 for operation in shop.operations):
        # The linear relaxation helps to choose machines, and only slows the search for an order.
        solver.parameters.linearization_level = 0
    run.start()
    status = solver.solve(built.model, Tracer(run, unit))
    if status == cp_model.UNKNOWN:
        return None
    if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        raise RuntimeError(f"the model is {solver.status_name(status)}")

    def row(machine: int, operation: int, start: int, duration: int) -> tuple[int, int, int, int]:
        clock = shop.machines[machine].calendar.clock
        return operation, machine, unit * clock(start, is_end=False), unit * clock(start + duration, is_end=True)

    return [
        row(machine, option.operation, solver.value(option.start), option.duration)
        for machine, options in built.options_on.items()
        for option in options
        if solver.boolean_value(option.is_chosen)
    ]


drive(solve)
