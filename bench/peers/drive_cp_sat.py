"""CP-SAT on the usual model of a shop: an optional interval for each choice of machine, and no overlap on each.

Its argument is the number of workers. One searches deepest in a short time; eight, which share the core, bring in the
portfolio and the neighbourhood searches that its authors advise.
"""

import sys
from collections import defaultdict, namedtuple
from itertools import combinations
from types import SimpleNamespace

from ortools.sat.python import cp_model

from driver import Run, drive

Option = namedtuple("Option", "operation family start end is_chosen interval")


def build(shop: SimpleNamespace) -> tuple[cp_model.CpModel, dict[int, list[Option]]]:
    model = cp_model.CpModel()
    longest_setup = max((setup for table in shop.setups for row in table for setup in row), default=0)
    horizon = max(job.release for job in shop.jobs) + sum(
        longest_setup + max(choice.duration for choice in operation.choices) for operation in shop.operations
    )
    options_on, starts, ends = defaultdict(list), [], []
    for at, operation in enumerate(shop.operations):
        choices = operation.choices
        start = model.new_int_var(shop.jobs[operation.job].release, horizon, "")
        if len(choices) == 1:
            flags, end = [True], start + choices[0].duration
        else:
            flags, end = [model.new_bool_var("") for _ in choices], model.new_int_var(0, horizon, "")
            duration = model.new_int_var_from_domain(cp_model.Domain.from_values([c.duration for c in choices]), "")
            model.new_interval_var(start, duration, end, "")
            model.add_exactly_one(flags)
            for flag, choice in zip(flags, choices, strict=True):
                model.add(duration == choice.duration).only_enforce_if(flag)
        for flag, choice in zip(flags, choices, strict=True):
            interval = model.new_optional_fixed_size_interval_var(start, choice.duration, flag, "")
            options_on[choice.machine].append(Option(at, operation.family, start, end, flag, interval))
        starts.append(start)
        ends.append(end)

    last_ends = defaultdict(list)
    for operation, end in zip(shop.operations, ends, strict=True):
        for successor in operation.successors:
            model.add(starts[successor] >= end)
        if not operation.successors:
            last_ends[operation.job].append(end)

    for machine, options in options_on.items():
        model.add_no_overlap(option.interval for option in options)
        if shop.setups:
            add_setups(model, options, shop.setups[machine])

    def latest(times: list) -> cp_model.IntVar:
        time = model.new_int_var(0, horizon, "")
        model.add_max_equality(time, times)
        return time

    if shop.objective == "tardiness":
        due = [(at, job) for at, job in enumerate(shop.jobs) if job.due is not None]
        model.minimize(sum(job.weight * latest([0, *(end - job.due for end in last_ends[at])]) for at, job in due))
    else:
        model.minimize(latest([end for job_ends in last_ends.values() for end in job_ends]))
    return model, options_on


def add_setups(model: cp_model.CpModel, options: list[Option], setups: list[list[int]]) -> None:
    """The generated setups obey the triangle inequality, so a disjunction for each pair is exact. A circuit is slower."""
    for a, b in combinations(options, 2):
        if a.family != b.family:
            a_first, both = model.new_bool_var(""), [a.is_chosen, b.is_chosen]
            model.add(b.start >= a.end + setups[a.family][b.family]).only_enforce_if([a_first, *both])
            model.add(a.start >= b.end + setups[b.family][a.family]).only_enforce_if([~a_first, *both])


class Tracer(cp_model.CpSolverSolutionCallback):
    def __init__(self, run: Run):
        super().__init__()
        self.run = run

    def on_solution_callback(self) -> None:
        self.run.found(self.objective_value)


def solve(shop: SimpleNamespace, run: Run) -> list | None:
    model, options_on = build(shop)
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = run.seconds
    solver.parameters.random_seed = run.seed
    solver.parameters.num_workers = int(sys.argv[1])
    if solver.parameters.num_workers == 1 and all(len(operation.choices) == 1 for operation in shop.operations):
        # The linear relaxation helps to choose machines, and only slows the search for an order.
        solver.parameters.linearization_level = 0
    run.start()
    status = solver.solve(model, Tracer(run))
    if status == cp_model.UNKNOWN:
        return None
    if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        raise RuntimeError(f"the model is {solver.status_name(status)}")
    return [
        (option.operation, machine, solver.value(option.start), solver.value(option.end))
        for machine, options in options_on.items()
        for option in options
        if solver.boolean_value(option.is_chosen)
    ]


drive(solve)
