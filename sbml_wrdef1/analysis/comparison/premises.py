"""What the equations of a model take for granted about its variables."""

from collections.abc import Iterator

from flint import fmpq

from ...algebra.graph_values import constant_values, needed_nodes
from ...crn.formula_graph import FormulaGraph
from ...crn.kinetics import Kinetics
from ...crn.parameters import evaluate


def taken_as_non_negative(kinetics: Kinetics) -> set[str]:
    """Return the variables under an absolute value, a root or a fractional power.

    Multiplying out takes |x| for x, and (x·y)^½ for x^½·y^½.
    """
    if (graph := kinetics.graph) is None:
        return set(kinetics.variables)
    bases = [graph.nodes[i].arguments[0] for i in _operations(graph, "abs")]
    bases += [graph.nodes[i].arguments[1] for i in _operations(graph, "root")]
    bases += [base for base, n in _powers(graph) if n is None or n.q != 1]
    return _variables(graph, bases)


def divides_by_variables(kinetics: Kinetics) -> bool:
    """Whether a rate may be undefined somewhere, even if its denominator cancels."""
    if (graph := kinetics.graph) is None:
        return True
    divisors = [graph.nodes[i].arguments[1] for i in _operations(graph, "divide")]
    divisors += [base for base, n in _powers(graph) if n is None or n < 0]
    return bool(_variables(graph, divisors))


def may_turn_negative(kinetics: Kinetics) -> set[str]:
    """Return the variables that start below zero, or whose loss goes on when they are zero."""
    found = set()
    for monomial, row in (kinetics.terms or {}).items():
        exponents = dict(monomial)
        for x, coefficient in row.items():
            if exponents.get(x, 0) <= 0 and evaluate(coefficient, kinetics.symbols) < 0:
                found.add(x)
    if graph := kinetics.graph:
        values = constant_values(graph, graph.initial_amounts.values())
        for x, place in graph.initial_amounts.items():
            if (start := values[place]) is not None and start < 0:
                found.add(x)
    return found


def _operations(graph: FormulaGraph, operator: str) -> list[int]:
    return [i for i in needed_nodes(graph, graph.rates) if graph.nodes[i].operator == operator]


def _powers(graph: FormulaGraph) -> Iterator[tuple[int, fmpq | None]]:
    """Yield the base of each power, and its exponent if that is a rational constant."""
    powers = [graph.nodes[i].arguments for i in _operations(graph, "power")]
    values = constant_values(graph, [exponent for _, exponent in powers])
    for base, exponent in powers:
        yield base, n if isinstance(n := values[exponent], fmpq) else None


def _variables(graph: FormulaGraph, roots: list[int]) -> set[str]:
    nodes = [graph.nodes[i] for i in needed_nodes(graph, roots)]
    return {str(node.content) for node in nodes if node.operator == "amount"}
