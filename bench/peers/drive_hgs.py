"""HGS-CVRP at its default settings. It gets the coordinates too, which its SWAP* neighbourhood needs."""

import ctypes
import os
import re
import sys
import tempfile
from types import SimpleNamespace

import hygese
import numpy as np

from driver import Run, drive

ITERATIONS_PER_LOG_LINE = 50


def solve(problem: SimpleNamespace, run: Run) -> list | None:
    [kind] = problem.fleet
    data = {
        "distance_matrix": problem.distances,
        "demands": [0, *(visit.demand for visit in problem.visits)],
        "service_times": [0, *(visit.service for visit in problem.visits)],
        "vehicle_capacity": kind.capacity,
        "duration_limit": kind.maxDuration,
    }
    if problem.points:
        data["x_coordinates"], data["y_coordinates"] = (np.array(problem.points) - np.min(problem.points)).T
    if not problem.unlimitedFleet:
        data["num_vehicles"] = len(kind.vehicles)
    parameters = hygese.AlgorithmParameters(timeLimit=run.seconds, seed=run.seed, nbIterTraces=ITERATIONS_PER_LOG_LINE)
    solver = hygese.Solver(parameters, verbose=True)

    # Its progress is only to be had from what the C++ library prints.
    with tempfile.TemporaryFile("w+") as log:
        os.dup2(log.fileno(), sys.stdout.fileno())
        run.start()
        routes = solver.solve_cvrp(data, rounding=False).routes
        ctypes.CDLL(None).fflush(None)
        log.seek(0)
        for seconds, cost in re.findall(r"T\(s\) ([\d.]+) \| Feas \d+ ([\d.]+)", log.read()):
            run.found(float(cost), at=float(seconds))
    return list(enumerate(routes, start=1)) or None


drive(solve)
