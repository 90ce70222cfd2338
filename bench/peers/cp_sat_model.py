"""The usual model of a shop: an optional interval for each choice of machine, and no overlap on each machine.

Intervals are in their calendar's working time, where pauses and setups need no further thought. The time by the clock
is only derived where a wait, another calendar or the objective asks for it.
"""

from collections import defaultdict, namedtuple
from functools import cache
from itertools import combinations, permutations
from types import SimpleNamespace

import numpy as np
from ortools.sat.python import cp_model

from shop import Calendar, Placed

Option = namedtuple("Option", "operation family start duration is_chosen interval")
# An operation in the working time of one calendar. It counts if one of `flags` is set.
Span = namedtuple("Span", "calendar start end flags")


def quick_solver() -> cp_model.CpSolver:
    """One that searches at once. On a factory's week, the preparation alone can outlast a short time limit."""
    solver = cp_model.CpSolver()
    solver.parameters.cp_model_presolve = False
    solver.parameters.cp_model_probing_level = 0
    solver.parameters.symmetry_level = 0
    solver.parameters.linearization_level = 0
    return solver


class ShopModel:
    def __init__(self, shop: SimpleNamespace, horizon: int):
        self.shop, self.horizon, self.model = shop, horizon, cp_model.CpModel()
        self.options_on: dict[int, list[Option]] = defaultdict(list)
        self.spans = [self.add_operation(at, operation) for at, operation in enumerate(shop.operations)]
        self.clocks = {}
        self.add_precedences()
        self.add_resources()
        self.setup_times = []
        for machine, options in self.options_on.items():
            if machine != shop.nowhere:
                self.model.add_no_overlap(option.interval for option in options)
                self.add_setups(shop.machines[machine], options)

    def add_operation(self, at: int, operation: SimpleNamespace) -> list[Span]:
        model, choices = self.model, operation.choices
        flags = [model.new_bool_var("") for _ in choices] if len(choices) > 1 else [True]
        if len(choices) > 1:
            model.add_exactly_one(flags)
        by_calendar, spans = defaultdict(list), []
        for flag, choice in zip(flags, choices, strict=True):
            by_calendar[self.shop.machines[choice.machine].calendar].append((flag, choice))
        for calendar, group in by_calendar.items():
            last = calendar.worked(self.horizon)
            start = model.new_int_var(min(last, calendar.worked(self.shop.jobs[operation.job].release)), last, "")
            durations = sorted({choice.duration for _, choice in group})
            end = start + durations[0]
            if len(durations) > 1:
                end = model.new_int_var(0, last + durations[-1], "")
                duration = model.new_int_var_from_domain(cp_model.Domain.from_values(durations), "")
                model.new_interval_var(start, duration, end, "")
            for flag, choice in group:
                if len(durations) > 1:
                    model.add(duration == choice.duration).only_enforce_if(flag)
                if len(calendar.opens) > 1 and not operation.pauses:
                    starts = cp_model.Domain.from_intervals(calendar.unbroken_starts(choice.duration))
                    model.add_linear_expression_in_domain(start, starts).only_enforce_if(flag)
                interval = model.new_optional_fixed_size_interval_var(start, choice.duration, flag, "")
                option = Option(at, operation.family, start, choice.duration, flag, interval)
                self.options_on[choice.machine].append(option)
            spans.append(Span(calendar, start, end, [flag for flag, _ in group]))
        return spans

    def by_clock(self, calendar: Calendar, worked: cp_model.LinearExpr, is_end: bool) -> cp_model.LinearExpr:
        """Working time plus each gap that it has passed."""
        time, passed_before = worked + calendar.opens[0], None
        for at in range(1, len(calendar.opens)):
            gap = calendar.opens[at] - calendar.opens[at - 1] - calendar.lengths[at - 1]
            passed = self.model.new_bool_var("")
            self.model.add(worked >= calendar.marks[at] + is_end).only_enforce_if(passed)
            self.model.add(worked < calendar.marks[at] + is_end).only_enforce_if(~passed)
            if passed_before is not None:
                self.model.add_implication(passed, passed_before)
            time, passed_before = time + gap * passed, passed
            if calendar.opens[at] > self.horizon:
                break
        return time

    def clock(self, operation: int, is_end: bool) -> cp_model.LinearExpr:
        if (operation, is_end) not in self.clocks:
            spans = self.spans[operation]
            times = [self.by_clock(span.calendar, span.end if is_end else span.start, is_end) for span in spans]
            time = times[0]
            if len(spans) > 1 or len(spans[0].calendar.opens) > 1:
                time = self.model.new_int_var(0, self.horizon, "")
                for span, own in zip(spans, times, strict=True):
                    for flag in span.flags if len(spans) > 1 else [True]:
                        self.model.add(time == own).only_enforce_if(flag)
            self.clocks[operation, is_end] = time
        return self.clocks[operation, is_end]

    def add_precedences(self) -> None:
        for at, operation in enumerate(self.shop.operations):
            for successor, wait in operation.successors:
                both = self.spans[at] + self.spans[successor]
                is_alike = len(both) == 2 and both[0].calendar is both[1].calendar
                if is_alike:
                    self.model.add(both[1].start >= both[0].end)
                if wait or not is_alike:
                    self.model.add(self.clock(successor, False) >= self.clock(at, True) + wait)
            for successor, most in operation.maxWaits:
                self.model.add(self.clock(successor, False) <= self.clock(at, True) + most)

    def add_resources(self) -> None:
        """Where all that need a resource share a calendar, its working time will do, as they all pause together."""
        users = defaultdict(list)
        for at, operation in enumerate(self.shop.operations):
            for need in operation.needs:
                users[need.resource].append((at, need.units))
        held = cache(self.held)
        for resource, needs in users.items():
            by_clock = len({span.calendar for at, _ in needs for span in self.spans[at]}) > 1
            intervals = [held(at, by_clock) for at, _ in needs]
            self.model.add_cumulative(intervals, [units for _, units in needs], self.shop.capacities[resource])

    def held(self, at: int, by_clock: bool) -> cp_model.IntervalVar:
        operation, spans = self.shop.operations[at], self.spans[at]
        start, end = (self.clock(at, False), self.clock(at, True)) if by_clock else (spans[0].start, spans[0].end)
        durations = [choice.duration for choice in operation.choices]
        may_pause = by_clock and operation.pauses and any(len(span.calendar.opens) > 1 for span in spans)
        least, most = min(durations), self.horizon if may_pause else max(durations)
        size = least if least == most else self.model.new_int_var(least, most, "")
        return self.model.new_interval_var(start, size, end, "")

    def add_setups(self, machine: SimpleNamespace, options: list[Option]) -> None:
        """A disjunction for each pair is the faster, but cannot sum the setups, and needs the triangle inequality."""
        families = sorted({option.family for option in options})
        setups = machine.setups[np.ix_(families, families)]
        with_first = np.vstack([setups, machine.firstSetups[families]])
        if not with_first.any():
            return
        has_shortcut = any((with_first[:, [via]] + setups[via] < with_first).any() for via in range(len(families)))
        if has_shortcut or self.shop.objective.setupTime:
            self.add_circuit(machine, options)
            return
        for option in options:
            self.model.add(option.start >= int(machine.firstSetups[option.family])).only_enforce_if(option.is_chosen)
        for a, b in combinations(options, 2):
            if machine.setups[a.family, b.family] or machine.setups[b.family, a.family]:
                a_first, both = self.model.new_bool_var(""), [a.is_chosen, b.is_chosen]
                self.add_gap(machine, a, b).only_enforce_if([a_first, *both])
                self.add_gap(machine, b, a).only_enforce_if([~a_first, *both])

    def add_gap(self, machine: SimpleNamespace, a: Option, b: Option) -> cp_model.Constraint:
        return self.model.add(b.start >= a.start + a.duration + int(machine.setups[a.family, b.family]))

    def add_circuit(self, machine: SimpleNamespace, options: list[Option]) -> None:
        model, idle = self.model, len(options)
        arcs = [(idle, idle, model.new_bool_var(""))]
        for at, option in enumerate(options):
            is_first, setup = model.new_bool_var(""), int(machine.firstSetups[option.family])
            model.add(option.start >= setup).only_enforce_if(is_first)
            self.setup_times.append(setup * is_first)
            arcs += [(idle, at, is_first), (at, idle, model.new_bool_var(""))]
            if option.is_chosen is not True:
                arcs.append((at, at, ~option.is_chosen))
        for (at, a), (to, b) in permutations(enumerate(options), 2):
            follows = model.new_bool_var("")
            self.add_gap(machine, a, b).only_enforce_if(follows)
            self.setup_times.append(int(machine.setups[a.family, b.family]) * follows)
            arcs.append((at, to, follows))
        model.add_circuit(arcs)

    def minimise(self, unit: int) -> None:
        """The objective counts in units of time, so a late job counts for a share of one."""
        model, jobs, weights = self.model, self.shop.jobs, self.shop.objective

        def latest(times: list) -> cp_model.IntVar:
            time = model.new_int_var(0, self.horizon - min(0, *(job.due or 0 for job in jobs)), "")
            model.add_max_equality(time, times)
            return time

        last = defaultdict(list)
        for at, operation in enumerate(self.shop.operations):
            if all(self.shop.operations[successor].job != operation.job for successor, _ in operation.successors):
                last[operation.job].append(at)
        terms = [weights.setupTime * time for time in self.setup_times if weights.setupTime]
        if weights.makespan:
            terms.append(weights.makespan * latest([self.clock(at, True) for ats in last.values() for at in ats]))
        for index, ats in last.items():
            job = jobs[index]
            if weights.flowTime:
                completion = latest([self.clock(at, True) for at in ats])
                terms.append(weights.flowTime * job.weight * (completion - job.release))
            if job.due is not None and (weights.tardiness or weights.lateJobs):
                tardiness = latest([0, *(self.clock(at, True) - job.due for at in ats)])
                terms.append(weights.tardiness * job.weight * tardiness)
                if weights.lateJobs:
                    is_late = model.new_bool_var("")
                    model.add(tardiness == 0).only_enforce_if(~is_late)
                    model.add(tardiness > 0).only_enforce_if(is_late)
                    terms.append(weights.lateJobs * job.weight / unit * is_late)
        model.minimize(cp_model.LinearExpr.sum(terms))

    def start_from_best(self, schedules: list[list[Placed]]) -> None:
        _, values = min(map(self.complete, schedules))
        self.model.proto.solution_hint.vars.extend(range(len(values)))
        self.model.proto.solution_hint.values.extend(values)

    def complete(self, schedule: list[Placed]) -> tuple[float, list[int]]:
        """CP-SAT only starts from a hint for every variable, so a solve with the schedule fixed fills in the rest."""
        for machine, options in self.options_on.items():
            for option in options:
                placed = schedule[option.operation]
                if option.is_chosen is not True:
                    self.model.add_hint(option.is_chosen, placed.machine == machine)
                if placed.machine == machine:
                    self.model.add_hint(option.start, placed.start)
        solver = quick_solver()
        solver.parameters.fix_variables_to_their_hinted_value = True
        solver.parameters.stop_after_first_solution = True
        solver.parameters.num_workers = 1
        if (status := solver.solve(self.model)) not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
            raise RuntimeError(f"the first schedule is {solver.status_name(status)}")
        self.model.clear_hints()
        return solver.objective_value, list(solver.response_proto.solution)
