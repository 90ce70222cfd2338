from types import SimpleNamespace

import numpy as np

from day import NEVER, Day, Window

PAUSE_TRIALS = 37


class Pause:
    """In place of their breaks, all vehicles pause at one moment, and the pause is cut out of the clock.

    Work that has begun by then is finished first, so it may only begin if it ends before the break's window does.
    """

    def __init__(self, day: Day, is_used: bool):
        self.day = day
        rest = next((kind.breaks[0] for kind in day.fleet if kind.breaks), None)
        self.moment, self.length, self.last_start = NEVER, 0, NEVER
        if rest and is_used:
            first_start, self.last_start = day.windows(rest)[0]
            self.length = day.span(rest.duration)
            after_setups = min(self.last_start, first_start + max(day.span(visit.setup) for visit in day.visits))
            moments = np.linspace(after_setups, self.last_start, PAUSE_TRIALS).astype(int).tolist()
            self.moment = max(moments, key=self.room_left)

    def room_left(self, moment: int) -> float:
        """The more, the less a pause at this moment takes from the narrow windows."""
        self.moment = moment
        widths = (sum(end - start + 1 for start, end in self.windows(visit)) for visit in self.day.visits)
        return sum(np.log(width) if width else -NEVER for width in widths)

    def opening(self, time: int) -> int:
        return time if time <= self.moment else max(self.moment + 1, time - self.length)

    def closing(self, time: int) -> int:
        return time if time <= self.moment or time == NEVER else max(self.moment, time - self.length)

    def windows(self, visit: SimpleNamespace) -> list[Window]:
        windows = [(self.opening(start), self.closing(end)) for start, end in self.day.windows(visit)]
        last_before = self.last_start - self.day.span(visit.service)
        if self.length and last_before < self.moment:
            before = [(start, min(end, last_before)) for start, end in windows]
            windows = before + [(max(start, self.moment + 1), end) for start, end in windows]
        return [(start, end) for start, end in windows if start <= end]

    def shift(self, kind: SimpleNamespace) -> Window:
        opens, closes = self.day.window(kind.shift)
        return self.opening(opens), self.closing(closes)
