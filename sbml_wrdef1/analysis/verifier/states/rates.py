"""dx/dt and its Jacobian over a box, at the working precision."""

from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress
from typing import TypeAlias

from flint import arb, ctx, fmpq

from ....crn.formula_graph import Node
from ....crn.kinetics import Kinetics
from ..balls.functions import (
    LOGICAL,
    MAX_EXACT_BITS,
    ONE,
    ROUGH,
    ZERO,
    Real,
    Row,
    UndefinedError,
    apply,
    at_domain_edge,
    is_infinite,
    is_zero,
    sign,
)
from ..elimination import Spend, unlimited

_LONG_GRADIENT = 30
"""A longer gradient costs more to copy into each of its readers than to give a row of its own."""

_Result: TypeAlias = tuple[Real | None, Sequence[Real | None]]
"""A value, if it is defined, and its partial derivative by each argument that matters."""


class Rates:
    """The equations of a model, as a function of its variables and of some of its parameters.

    A point lists the variables in the order of the kinetics, and then the given `parameters`.
    """

    def __init__(
        self, kinetics: Kinetics, spend: Spend = unlimited, parameters: Sequence[str] = ()
    ) -> None:
        assert kinetics.graph is not None
        self._graph = graph = kinetics.graph
        self._spend = spend
        self.places = places = {x: i for i, x in enumerate(kinetics.variables)}
        inputs = [Node("amount", (), x) for x in places]
        inputs += [Node("parameter", (), p) for p in parameters]
        self._inputs = {node: i for i, node in enumerate(inputs)}
        self._changes = [
            (node, [(places[x], fmpq(n)) for x, n in rate.change.items()])
            for node, rate in zip(graph.rates, kinetics.rates, strict=True)
        ]
        needed = {*graph.rates}
        for place in range(len(graph.nodes) - 1, -1, -1):
            if place in needed:
                needed.update(graph.nodes[place].arguments)
        self._needed = sorted(needed)
        self._prepared: dict[int, tuple[dict[int, Real | None], list[int]]] = {}

    def at(self, point: Sequence[Real], by: Collection[int] = ()) -> tuple[list[Real], list[Row]]:
        """Return dx/dt and its derivatives by the entries of the point at the places `by`.

        An exact result holds throughout the box, and exact zeros are kept exact. A derivative that
        may not exist is not finite. Raises `UndefinedError` if a rate has no certain value.
        """
        return self._at(point, by, len(point))

    def sparse_at(self, point: Sequence[Real], by: Collection[int]) -> tuple[list[Real], list[Row]]:
        """Return the same as `at`, but give long intermediate values columns of their own.

        The columns follow those of the point. Each has a further row, which holds the value's
        gradient and −1 in its own column. So nested rules do not make the Jacobian dense.
        """
        return self._at(point, by, _LONG_GRADIENT)

    def _at(
        self, point: Sequence[Real], by: Collection[int], longest: int
    ) -> tuple[list[Real], list[Row]]:
        constants, varying = self._constants()
        values, nodes = dict(constants), self._graph.nodes
        gradients: dict[int, Row] = {}
        jacobian: list[Row] = [{} for _ in self.places]
        intermediates: list[Row] = []
        # If only balls are varied, an exact value is a constant.
        only_balls = all(isinstance(point[i], arb) for i in by)
        work = 0
        for place in varying:
            node = nodes[place]
            if not node.arguments:
                values[place] = point[i := self._inputs[node]]
                if i in by:
                    gradients[place] = {i: ONE}
                continue
            value, partials = evaluate_node(node, [values[i] for i in node.arguments])
            values[place] = value
            if not by or value is None or (only_balls and isinstance(value, fmpq)):
                continue
            gradient: Row = {}
            for argument, partial in zip(node.arguments, partials, strict=True):
                if partial is not None and argument in gradients:
                    is_flat = partial is ROUGH and _is_steady_test(nodes[argument], node)
                    _add(gradient, ZERO if is_flat else partial, gradients[argument])
                    work += len(gradients[argument])
            if len(gradient) > longest and all(arb(a).is_finite() for a in gradient.values()):
                i = len(point) + len(intermediates)
                intermediates.append({**gradient, i: -ONE})
                gradient = {i: ONE}
            gradients[place] = gradient
        change: list[Real] = [ZERO] * len(jacobian)
        for place, column in self._changes:
            if (rate := values[place]) is None:
                raise UndefinedError
            for i, n in column:
                change[i] += n * rate
                _add(jacobian[i], n, gradient := gradients.get(place, {}))
                work += 2 + len(gradient)
        self._spend(20 + (7 * len(varying) + work) * (1 + ctx.prec // 1024))
        return change, jacobian + intermediates

    def _constants(self) -> tuple[dict[int, Real | None], list[int]]:
        """Return the values of the nodes that do not depend on the point, and the other nodes."""
        if ctx.prec not in self._prepared:
            values: dict[int, Real | None] = {}
            varying = []
            for place in self._needed:
                node = self._graph.nodes[place]
                known = [values[i] for i in node.arguments if i in values]
                if _is_switched_off(node, values):
                    values[place] = ZERO
                elif node in self._inputs or len(known) < len(node.arguments):
                    varying.append(place)
                elif node.operator == "parameter":
                    values[place] = self._graph.parameters[str(node.content)]
                else:
                    values[place] = _constant(node, known)
            self._prepared[ctx.prec] = values, varying
        return self._prepared[ctx.prec]


def _is_switched_off(node: Node, constants: Mapping[int, Real | None]) -> bool:
    """Whether a constant zero is a factor, whatever the rest may be."""
    if node.operator == "divide":
        above, below = map(constants.get, node.arguments)
        return is_zero(above) and below is None
    return node.operator == "times" and any(is_zero(constants.get(i)) for i in node.arguments)


def _is_steady_test(argument: Node, reader: Node) -> bool:
    """Whether a truth value is read as one. Its own derivative then tells if it may jump."""
    return argument.operator in LOGICAL and reader.operator in (*LOGICAL, "piecewise")


def _add(row: Row, factor: Real, other: Row) -> None:
    for i, entry in other.items():
        term = entry if factor is ONE else factor if entry is ONE else factor * entry
        row[i] = row[i] + term if i in row else term


def evaluate_node(node: Node, x: list[Real | None]) -> _Result:
    """Return the value of one operation, if it is defined, and its partial derivatives."""
    operator = node.operator
    if isinstance(node.content, fmpq):
        return node.content, ()
    if operator in ("infinity", "undefined"):
        return arb.pos_inf() if operator == "infinity" else None, ()
    try:
        if operator == "piecewise":
            return _piecewise(x)
        known = [a for a in x if a is not None]
        if len(known) < len(x):
            return _decided_early(operator, x)
        value, partials = apply(operator, known)
    except ArithmeticError:
        return None, ()
    if isinstance(value, fmpq):
        return value if value.height_bits() < MAX_EXACT_BITS else arb(value), partials
    return value if value.is_finite() or is_infinite(value) else None, partials


def _constant(node: Node, x: list[Real | None]) -> Real | None:
    value, known = evaluate_node(node, x)[0], [a for a in x if a is not None]
    if value is None and len(known) == len(x):
        with suppress(ArithmeticError):
            return at_domain_edge(node.operator, known)
    return value


def _piecewise(x: list[Real | None]) -> _Result:
    partials: list[Real | None] = [None] * len(x)
    for i in range(0, len(x), 2):
        if i + 1 < len(x):
            if (test := x[i + 1]) is None:
                break
            partials[i + 1] = ROUGH
            if not sign(test):
                continue
        partials[i] = ONE
        return x[i], partials
    return None, ()


def _decided_early(operator: str, x: list[Real | None]) -> _Result:
    """Return `and` or `or` where one argument settles it, though another has no value."""
    for i, argument in enumerate(x if operator in ("and", "or") else ()):
        if isinstance(argument, fmpq) and bool(argument) == (operator == "or"):
            return fmpq(int(bool(argument))), [ROUGH if j == i else None for j in range(len(x))]
    return None, ()
