"""A shop in its coarsest whole unit of time, its calendars, and a first schedule by dispatching."""

import math
from bisect import bisect_left, bisect_right
from collections import namedtuple
from functools import cache
from itertools import accumulate
from types import SimpleNamespace

import numpy as np

Placed = namedtuple("Placed", "machine start end")


class Calendar:
    """Converts between the clock and working time, which stands still between the open periods."""

    def __init__(self, periods: tuple[tuple[int, int], ...]):
        self.opens = [start for start, _ in periods]
        self.lengths = [end - start for start, end in periods]
        # The working time at the start of each period.
        self.marks = [0, *accumulate(self.lengths)][:-1]

    def worked(self, time: int) -> int:
        at = max(0, bisect_right(self.opens, time) - 1)
        return self.marks[at] + min(self.lengths[at], max(0, time - self.opens[at]))

    def clock(self, worked: int, is_end: bool) -> int:
        at = max(0, (bisect_left if is_end else bisect_right)(self.marks, worked) - 1)
        return self.opens[at] + worked - self.marks[at]

    def unbroken_starts(self, duration: int) -> list[list[int]]:
        periods = zip(self.marks, self.lengths, strict=True)
        return [[mark, mark + length - duration] for mark, length in periods if length >= duration]


def in_whole_units(shop: SimpleNamespace) -> int:
    """Divides all times by their greatest common divisor, which it returns, and gives each machine a `calendar`."""
    choices = [choice for operation in shop.operations for choice in operation.choices]
    rows = [row for machine in shop.machines for row in (machine.firstSetups, *machine.setups, *machine.periods)]
    times = [
        *(choice.duration for choice in choices),
        *(wait for operation in shop.operations for _, wait in operation.successors + operation.maxWaits),
        *(time for job in shop.jobs for time in (job.release, job.due)),
        *(time for row in rows for time in row),
    ]
    if any(time % 1 for time in times if time):
        raise ValueError("CP-SAT needs whole times")
    unit = math.gcd(*(time for time in times if time)) or 1
    for choice in choices:
        choice.duration //= unit
    for operation in shop.operations:
        operation.successors = [(successor, wait // unit) for successor, wait in operation.successors]
        operation.maxWaits = [(successor, wait // unit) for successor, wait in operation.maxWaits]
    for job in shop.jobs:
        job.release, job.due = job.release // unit, job.due and job.due // unit
    shop.horizon //= unit
    shared = cache(Calendar)
    for machine in shop.machines:
        machine.firstSetups, machine.setups = np.array(machine.firstSetups) // unit, np.array(machine.setups) // unit
        ends = (start // unit + 2 * shop.horizon if end is None else end // unit for start, end in machine.periods)
        machine.calendar = shared(tuple(zip((start // unit for start, _ in machine.periods), ends, strict=True)))
    return unit


def dispatch(shop: SimpleNamespace, may_wait: bool) -> list[Placed]:
    """By due date, a part being due with its assembly. Unless machines may wait, what can start first comes first."""
    operations = shop.operations

    @cache
    def urgency(at: int) -> tuple[float, int]:
        job = shop.jobs[operations[at].job]
        later = [urgency(successor)[0] for successor, _ in operations[at].successors]
        work = job_work[operations[at].job] / max(job.weight, 1e-9)
        return min([math.inf if job.due is None else job.due, *later]), work

    job_work, waiting = [0] * len(shop.jobs), [0] * len(operations)
    for operation in operations:
        job_work[operation.job] += operation.choices[0].duration
        for successor, _ in operation.successors:
            waiting[successor] += 1
    ready = [max(0, shop.jobs[operation.job].release) for operation in operations]
    free = [(0, machine.firstSetups) for machine in shop.machines]
    # For each resource, the ends and units of the work that holds it longest, the last first, as far as that fills it.
    held = [[] for _ in shop.capacities]

    def room_from(need: SimpleNamespace) -> int:
        loads = accumulate(units for _, units in held[need.resource])
        room = shop.capacities[need.resource] - need.units
        return next((end for (end, _), load in zip(held[need.resource], loads, strict=True) if load > room), 0)

    unbroken_starts = cache(Calendar.unbroken_starts)

    def offer(at: int, choice: SimpleNamespace) -> tuple:
        calendar, (worked, setups) = shop.machines[choice.machine].calendar, free[choice.machine]
        since = max([ready[at], *map(room_from, operations[at].needs)])
        start = max(calendar.worked(since), worked + int(setups[operations[at].family]))
        if len(calendar.opens) > 1 and not operations[at].pauses:
            spans = unbroken_starts(calendar, choice.duration)
            start = next((max(start, first) for first, last in spans if last >= start), math.inf)
        placed = Placed(choice.machine, start, start + choice.duration)
        return calendar.clock(start, is_end=False), urgency(at), choice.duration, at, placed

    schedule, free_to_start = [None] * len(operations), {at for at, count in enumerate(waiting) if count == 0}
    while free_to_start:
        candidates = [min(free_to_start, key=urgency)] if may_wait else free_to_start
        *_, at, placed = min(offer(at, choice) for at in candidates for choice in operations[at].choices)
        machine, schedule[at] = shop.machines[placed.machine], placed
        end = machine.calendar.clock(placed.end, is_end=True)
        if placed.machine != shop.nowhere:
            free[placed.machine] = placed.end, machine.setups[operations[at].family]
        for need in operations[at].needs:
            holders = sorted([*held[need.resource], (end, need.units)], reverse=True)
            held[need.resource] = holders[: shop.capacities[need.resource]]
        free_to_start.remove(at)
        for successor, wait in operations[at].successors:
            ready[successor] = max(ready[successor], end + wait)
            waiting[successor] -= 1
            if waiting[successor] == 0:
                free_to_start.add(successor)
    return schedule
