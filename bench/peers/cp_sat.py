"""Solves a shop from bench/shops/generate.ts with CP-SAT on one core, and writes its schedule as CSV.

Usage: cp_sat.py PROBLEM SECONDS SEED OUTPUT. It writes nothing if it finds no schedule.
Building the model does not count towards the seconds.
"""

import csv
import json
import sys
from collections import defaultdict, namedtuple
from itertools import combinations
from pathlib import Path

from ortools.sat.python import cp_model

Run = namedtuple("Run", "job step family start end is_chosen interval")


def build(shop: dict) -> tuple[cp_model.CpModel, dict[str, list[Run]]]:
    model = cp_model.CpModel()
    setups = {(rule["machines"][0], rule["from"], rule["to"]): rule["duration"] for rule in shop.get("setups", [])}
    longest_setup = max(setups.values(), default=0)
    horizon = max(job.get("release", 0) for job in shop["jobs"]) + sum(
        longest_setup + operation["machines"][0]["duration"] for job in shop["jobs"] for operation in job["operations"]
    )
    runs_on, completions = defaultdict(list), []
    for job in shop["jobs"]:
        ready = job.get("release", 0)
        for step, operation in enumerate(job["operations"]):
            choices = operation["machines"]
            start = model.new_int_var(0, horizon, "")
            end = start + choices[0]["duration"] if len(choices) == 1 else model.new_int_var(0, horizon, "")
            flags = [True] if len(choices) == 1 else [model.new_bool_var("") for _ in choices]
            model.add_exactly_one(flags)
            model.add(start >= ready)
            model.add(end == start + sum(flag * choice["duration"] for flag, choice in zip(flags, choices)))
            for flag, choice in zip(flags, choices):
                interval = model.new_optional_fixed_size_interval_var(start, choice["duration"], flag, "")
                runs_on[choice["machine"]].append(Run(job["id"], step, job.get("family"), start, end, flag, interval))
            ready = end
        completions.append(ready)

    for machine, runs in runs_on.items():
        model.add_no_overlap(run.interval for run in runs)
        # The setups obey the triangle inequality, so a disjunction for each pair is exact. A circuit is far slower.
        for a, b in combinations(runs, 2):
            if a.family != b.family:
                a_first, both = model.new_bool_var(""), [a.is_chosen, b.is_chosen]
                model.add(b.start >= a.end + setups[machine, a.family, b.family]).only_enforce_if([a_first, *both])
                model.add(a.start >= b.end + setups[machine, b.family, a.family]).only_enforce_if([~a_first, *both])

    def latest(times: list) -> cp_model.IntVar:
        time = model.new_int_var(0, horizon, "")
        model.add_max_equality(time, times)
        return time

    if shop.get("objective") == "tardiness":
        model.minimize(sum(job["weight"] * latest([0, end - job["due"]]) for job, end in zip(shop["jobs"], completions)))
    else:
        model.minimize(latest(completions))
    return model, runs_on


def main(problem: str, seconds: str, seed: str, output: str) -> None:
    model, runs_on = build(json.loads(Path(problem).read_text()))
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = float(seconds)
    solver.parameters.random_seed = int(seed)
    solver.parameters.num_workers = 1
    if solver.solve(model) not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return
    with open(output, "w", newline="") as file:
        table = csv.writer(file)
        table.writerow(["job", "operation", "machine", "start", "end"])
        for machine, runs in runs_on.items():
            for run in runs:
                if solver.boolean_value(run.is_chosen):
                    table.writerow([run.job, run.step, machine, solver.value(run.start), solver.value(run.end)])


if __name__ == "__main__":
    main(*sys.argv[1:])
