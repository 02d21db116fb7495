"""Rates that depend on time: time as one more variable, and the period of the inputs."""

from dataclasses import replace
from math import pi
from typing import NamedTuple

import numpy as np
from flint import fmpq

from ....algebra.effort import Effort
from ....algebra.graph_values import needed_nodes
from ....crn.formula_graph import TIME, FormulaGraph, Node
from ....crn.kinetics import Kinetics, Rate
from ....crn.model import Model
from ...numerics.functions import Array
from ...numerics.node_values import NodeValues

CLOCK = "(time)"
"""The variable that stands for time. No id has brackets."""

_PERIODS = dict.fromkeys(["sin", "cos", "tan", "sec", "csc", "cot"], 2 * pi) | {
    "floor": 1.0,
    "ceiling": 1.0,
}
_COMPARING = ("eq", "neq", "gt", "geq", "lt", "leq", "min", "max")
_MOST_MULTIPLE = 30
"""The common period is sought among so many multiples and parts of the longest one."""
_SHIFTS = (1, 7, 10_000)
"""The inputs must be the same again after these numbers of periods."""
_SAME = 1e-7
"""Values of an input are the same if they differ by this share of its range."""
_FEW_SAMPLES, _SAMPLES = 257, 20_011
"""The times in a period at which to compare inputs. As primes they miss jumps at round times."""
_LEAST_STEPS_PER_PERIOD = 20


class Forcing(NamedTuple):
    """Inputs that repeat. All is measured in the value of the variable that they read."""

    period: float
    begins: float
    """They may do something else before this."""
    longest_step: float
    """A step this long passes over none of their pulses."""


def reads_time(model: Model) -> bool:
    """Return whether a rate depends on time. One in which a zero switches time off does not."""
    return any(obstacle.kind == "time" for obstacle in model.obstacles)


def with_clock(kinetics: Kinetics) -> Kinetics:
    """Return the kinetics with time as a last variable, which starts at 0 and has the rate 1."""
    graph = kinetics.graph
    if graph is None or TIME not in graph.nodes:
        return kinetics
    nodes = [Node("amount", content=CLOCK) if node == TIME else node for node in graph.nodes]
    zero, one = len(nodes), len(nodes) + 1
    timed = replace(
        graph,
        nodes=(*nodes, Node("number", content=fmpq(0)), Node("number", content=fmpq(1))),
        rates=(*graph.rates, one),
        initial_amounts={**graph.initial_amounts, CLOCK: zero},
    )
    rates = (*kinetics.rates, Rate(CLOCK, False, {CLOCK: 1}, fmpq(1)))
    return replace(kinetics, variables=(*kinetics.variables, CLOCK), rates=rates).with_graph(timed)


def periodic_forcing(graph: FormulaGraph, clock: str, effort: Effort) -> Forcing | None:
    """Return how the rates repeat as this variable rises, or None if they are not seen to."""
    timed, inputs = _timed_nodes(graph, clock)
    periods, begins = _periods_and_last_switch(graph, timed, clock, effort)
    if not periods or not inputs:
        return None
    values = NodeValues(graph, inputs, [clock], (), effort)

    def sampled(period: float, count: int, shift: float = 0.0) -> Array:
        return values(begins + period * (shift + (np.arange(count)[:, None] + 1 / pi) / count))

    def repeats(period: float, count: int) -> bool:
        first = sampled(period, count)
        allowed = _SAME * np.ptp(first, axis=0)
        return all((abs(sampled(period, count, k) - first) <= allowed).all() for k in _SHIFTS)

    multiples = np.arange(1, _MOST_MULTIPLE + 1)
    for period in max(periods) * np.r_[1 / multiples[::-1], multiples[1:]]:
        if repeats(period, _FEW_SAMPLES) and repeats(period, _SAMPLES):
            levels = sampled(period, _SAMPLES)
            if np.ptp(levels, axis=0).any():
                step = period * min(_shortest_pulse(levels) / 2, 1 / _LEAST_STEPS_PER_PERIOD)
                return Forcing(float(period), begins, float(step))
    return None


def _timed_nodes(graph: FormulaGraph, clock: str) -> tuple[list[int], list[int]]:
    """Return the nodes that read the clock and no other variable, and the outermost of them."""
    timed, others, inputs = set[int](), set[int](), set(graph.rates)
    for place in needed_nodes(graph, graph.rates):
        operator, arguments, content = graph.nodes[place]
        if operator == "amount":
            (timed if content == clock else others).add(place)
        elif not others.isdisjoint(arguments):
            others.add(place)
            inputs.update(arguments)
        elif not timed.isdisjoint(arguments):
            timed.add(place)
    return sorted(timed), sorted(inputs & timed)


def _periods_and_last_switch(
    graph: FormulaGraph, timed: list[int], clock: str, effort: Effort
) -> tuple[list[float], float]:
    """Return the periods of the functions of a·t + b, and the last time that such a line marks.

    A line marks the time at which it is zero, or meets another with which it is compared.
    """
    nodes = sorted({*timed, *(a for place in timed for a in graph.nodes[place].arguments)})
    if not nodes:
        return [], 0.0
    values, times = NodeValues(graph, nodes, [clock], (), effort), np.array([[0], [pi], [pi**20]])
    levels, slopes = values(times), values.derivatives(times)[..., 0]
    is_line = np.isclose(levels, levels[0] + times * slopes[0], 1e-13, 0).all(axis=0)
    lines = {node: (slopes[0, i], levels[0, i]) for i, node in enumerate(nodes) if is_line[i]}
    periods, marks = [], [0.0, *(-b / a for a, b in lines.values() if a)]
    for operator, arguments, _ in (graph.nodes[place] for place in timed):
        if not arguments or not all(argument in lines for argument in arguments):
            continue
        (a, b), (c, d) = lines[arguments[0]], lines[arguments[-1]]
        if operator in _PERIODS and a:
            periods.append(_PERIODS[operator] / abs(a))
        elif operator in ("rem", "quotient") and a and d and not c:
            periods.append(abs(d / a))
        elif operator in _COMPARING and a != c:
            marks.append((d - b) / (a - c))
    return periods, float(max(marks))


def _shortest_pulse(levels: Array) -> float:
    """Return the least share of a period for which an input stays on one side of its middle."""
    above = levels > (levels.min(axis=0) + levels.max(axis=0)) / 2
    crossings = (np.flatnonzero(column) for column in (above != np.roll(above, 1, axis=0)).T)
    gaps = [np.diff(at, append=at[0] + len(levels)).min() for at in crossings if len(at)]
    return float(min(gaps, default=len(levels))) / len(levels)
