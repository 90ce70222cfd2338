"""A day in the whole numbers that both peers need, rounded so that a plan that keeps a rule here keeps it in the file."""

import math
from types import SimpleNamespace

import numpy as np

Window = tuple[int, int]

NEVER = 2**31 - 1
NOISE = 1e-6
# Fractions are scaled until the largest value has this many units.
RESOLUTION = 100_000


def up(value: float) -> int:
    return math.ceil(value - NOISE)


def down(value: float) -> int:
    return math.floor(value + NOISE)


def scale_for(values: np.ndarray) -> float:
    return 1 if (values == np.rint(values)).all() else max(1, RESOLUTION // values.max())


class Day:
    """Times count from the earliest shift. A last place, `nowhere`, is next to all: open routes start or end there."""

    def __init__(self, problem: SimpleNamespace):
        self.visits, self.fleet, self.nowhere = problem.visits, problem.fleet, problem.placeCount
        legs = np.pad(problem.legs, [(0, 0), (0, 0), (0, 1), (0, 1)])
        self.no_road = np.isinf(legs[:, 0])
        self.legs = np.where(np.isinf(legs), 0, legs)
        self.origin = min(kind.shift.start for kind in self.fleet)
        closings = [kind.shift.end - self.origin for kind in self.fleet if kind.shift.end is not None]
        self.ticks = scale_for(np.append(self.legs[:, 1], closings))
        self.length_scale = scale_for(self.legs[:, 0])
        self.total_loads = np.sum(
            [np.add(visit.delivery, visit.pickup) + self.amount(visit) for visit in self.visits], 0
        )

    def amount(self, visit: SimpleNamespace) -> list[float] | int:
        return visit.shipment.amount if visit.shipment else 0

    def shipments(self) -> list[tuple[int, int]]:
        ends = ((at, visit.shipment) for at, visit in enumerate(self.visits))
        return [(at, end.partner) for at, end in ends if end and end.role == "pickup"]

    def place(self, place: int | None) -> int:
        return self.nowhere if place is None else place

    def span(self, duration: float) -> int:
        return up(duration * self.ticks)

    def limit(self, duration: float | None) -> int:
        return NEVER if duration is None else down(duration * self.ticks)

    def opening(self, time: float | None) -> int:
        return 0 if time is None else max(0, self.span(time - self.origin))

    def window(self, window: SimpleNamespace) -> Window:
        return self.opening(window.start), NEVER if window.end is None else self.limit(window.end - self.origin)

    def windows(self, item: SimpleNamespace) -> list[Window]:
        return [(start, end) for start, end in map(self.window, item.windows) if start <= end] or [(0, NEVER)]

    def durations(self, kind: SimpleNamespace) -> np.ndarray:
        return np.ceil(self.legs[kind.profile, 1] * self.ticks / kind.speedFactor - NOISE).astype(np.int64)

    def distances(self, kind: SimpleNamespace) -> np.ndarray:
        return np.ceil(self.legs[kind.profile, 0] * self.length_scale - NOISE).astype(np.int64)

    def driving_costs(self, kind: SimpleNamespace, wage: float = 0) -> np.ndarray:
        distances, durations = self.legs[kind.profile]
        return kind.distanceCost * distances + (kind.drivingCost + wage) * durations / kind.speedFactor

    def cost_scale(self, dearest_leg: int) -> float:
        """What makes the dearest leg cost that many units."""
        return dearest_leg / (max(self.driving_costs(kind, kind.durationCost).max() for kind in self.fleet) or 1)

    def load_scales(self, units: int) -> list[int]:
        """For each dimension, what gives the largest capacity about that many units."""
        largest = np.max([self.capacity(kind, [1] * len(self.total_loads)) for kind in self.fleet], 0)
        return [max(1, units // max(1, int(capacity))) for capacity in largest]

    def capacity(self, kind: SimpleNamespace, scales: list[int]) -> list[int]:
        return [
            (up(total) + len(self.visits)) * scale if capacity is None else down(capacity * scale)
            for capacity, total, scale in zip(kind.capacity, self.total_loads, scales, strict=True)
        ]

    def load(self, amounts: list[float], scales: list[int]) -> list[int]:
        return [up(amount * scale) for amount, scale in zip(amounts, scales, strict=True)]
