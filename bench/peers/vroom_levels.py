"""VROOM shares a time limit out among its searches, and the highest exploration level has 32, so with little time that
level is worse than the lowest. The levels therefore run in turn, from the lowest, while there is time.
"""

from collections.abc import Iterator
from datetime import timedelta

import vroom

from driver import Run

EXPLORATION_LEVELS = range(6)


def explore(model: vroom.Input, run: Run, first_share: float = 1) -> Iterator:
    """Yields a plan for each level, and always one for the lowest, which may take `first_share` of the time left."""
    last_took = 0.0
    for level in EXPLORATION_LEVELS:
        left = run.seconds - run.elapsed()
        if level > 0 and left < last_took:
            return
        allowed = max(left, 0) * (first_share if level == 0 else 1)
        plan = model.solve(level, nb_threads=1, timeout=timedelta(seconds=allowed))
        last_took = run.elapsed() - (run.seconds - left)
        yield plan
