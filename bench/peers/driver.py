"""What the peers' drivers share. Each is run as `DRIVER [ARGUMENT] FOLDER SECONDS SEED`.

It reads FOLDER/problem.json and writes FOLDER/answer.json, both of which the exchanges describe.
"""

import json
import math
import sys
import time
from collections.abc import Callable
from pathlib import Path
from types import SimpleNamespace

import numpy as np


class Run:
    """One solve's limits, clock and trace. The clock starts once the peer's model is built."""

    def __init__(self, seconds: float, seed: int):
        self.seconds, self.seed = seconds, seed
        self.trace: list[tuple[float, float]] = []

    def start(self) -> None:
        self.started_at = time.perf_counter()

    def elapsed(self) -> float:
        return time.perf_counter() - self.started_at

    def found(self, value: float, at: float | None = None) -> None:
        if not self.trace or value < self.trace[-1][1]:
            self.trace.append((self.elapsed() if at is None else at, value))


Solve = Callable[[SimpleNamespace, Run], list | None]


class Units:
    """Whole numbers for a routing problem, for the solvers that know no others."""

    def __init__(self, problem: SimpleNamespace):
        self.scale = problem.scale
        scaled = problem.distances * self.scale
        self.distances = np.rint(scaled).astype(np.int64)
        # Rounded up, so that a plan that is on time in these units is on time in the file's.
        self.durations = np.ceil(scaled - 1e-6).astype(np.int64)

    def __call__(self, value: float | None, unlimited: int = 0) -> int:
        return unlimited if value is None else math.floor(value * self.scale + 0.5)


def drive(solve: Solve, solve_day: Solve | None = None) -> None:
    folder, run = Path(sys.argv[-3]), Run(float(sys.argv[-2]), int(sys.argv[-1]))
    problem = json.loads((folder / "problem.json").read_text(), object_hook=lambda keys: SimpleNamespace(**keys))
    if problem.model == "routing":
        problem.distances = np.fromfile(folder / "distances.bin").reshape(problem.nodeCount, problem.nodeCount)
    if problem.model == "day":
        problem.legs = np.fromfile(folder / "distances.bin").reshape(-1, 2, problem.placeCount, problem.placeCount)
        solve = solve_day
    plan = solve(problem, run)
    (folder / "answer.json").write_text(json.dumps({"plan": plan, "seconds": run.elapsed(), "trace": run.trace}))
