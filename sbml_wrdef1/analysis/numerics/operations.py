"""A formula graph rewritten as operations of two arguments, with its constants worked out."""

from collections.abc import Iterable, Sequence
from itertools import pairwise
from math import inf, isfinite, nan
from typing import NamedTuple

from flint import fmpq

from ...algebra.graph_values import Constant, constant_values, needed_nodes
from ...crn.formula_graph import FormulaGraph
from .functions import RECIPROCALS

_RELATIONS = ("eq", "neq", "gt", "geq", "lt", "leq")


class Operation(NamedTuple):
    """A name in `FUNCTIONS` and two earlier places, or `input` or `constant` and nothing."""

    name: str
    left: int = -1
    right: int = -1


def as_float(value: Constant) -> float:
    """Return a float, which is NaN if there is no value, and infinite if it is too large."""
    try:
        return nan if value is None else float(value)
    except OverflowError:
        return inf if value is not None and value > 0 else -inf


class Operations:
    """The operations that some nodes need. The variables come first, and then the parameters."""

    def __init__(
        self,
        graph: FormulaGraph,
        roots: Iterable[int],
        variables: Sequence[str],
        parameters: Sequence[str],
    ) -> None:
        keys = [("amount", x) for x in variables] + [("parameter", k) for k in parameters]
        inputs: dict[tuple[str, object], int] = {key: i for i, key in enumerate(keys)}
        self.inputs = len(keys)
        self.steps = [Operation("input")] * self.inputs
        self.depths = [0] * self.inputs
        self.constants: dict[int, float] = {}
        self.places: dict[int, int] = {}
        """The place of each node's value."""
        self._known: dict[object, int] = {}
        self._undefined: set[int] = set()
        self._parts: dict[int, tuple[int, int]] = {}
        self.zero, self.one = self.constant(0.0), self.constant(1.0)
        roots = list(roots)
        order, varying = needed_nodes(graph, roots), set[int]()
        for place in order:
            operator, arguments, content = graph.nodes[place]
            is_input = isinstance(content, str) and (operator, content) in inputs
            if is_input or not varying.isdisjoint(arguments):
                varying.add(place)
        fixed = [place for place in order if place not in varying]
        values = constant_values(graph, fixed, keep_infinite=True)
        for place in order:
            operator, arguments, content = graph.nodes[place]
            if place not in varying:
                self.places[place] = self.constant(as_float(values[place]))
            elif arguments:
                self.places[place] = self._node(operator, [self.places[i] for i in arguments])
            else:
                assert not isinstance(content, fmpq)
                self.places[place] = inputs[operator, content]

    def constant(self, value: float) -> int:
        if (key := repr(value + 0.0)) not in self._known:
            self._known[key] = place = len(self.steps)
            self.constants[place] = value
            self.steps.append(Operation("constant"))
            self.depths.append(0)
            if not isfinite(value):
                self._undefined.add(place)
        return self._known[key]

    def apply(self, name: str, a: int, b: int | None = None) -> int:
        b = a if b is None else b
        if (simpler := self._simplified(name, a, b)) is not None:
            return simpler
        undefined = a in self._undefined or b in self._undefined
        step = Operation("switched" if undefined and name == "times" else name, a, b)
        if step not in self._known:
            self._known[step] = len(self.steps)
            if undefined:
                self._undefined.add(len(self.steps))
            self.steps.append(step)
            self.depths.append(1 + max(self.depths[a], self.depths[b]))
        return self._known[step]

    def signed_parts(self, places: Sequence[int]) -> list[tuple[int, int]]:
        """Return each value as a difference p − q, such as a rate's two directions."""
        parts, zero, apply = self._parts, self.zero, self.apply
        for place in range(len(parts), max(places, default=-1) + 1):
            name, a, b = self.steps[place]
            parts[place] = place, zero
            if self.constants.get(place, 0) < 0:
                parts[place] = zero, self.constant(-self.constants[place])
            if name not in ("plus", "minus", "times", "divide", "where"):
                continue
            (p, q), (r, s) = parts[a], parts[b][:: -1 if name == "minus" else 1]
            if q == s == zero and name != "minus":
                continue
            if name in ("plus", "minus"):
                parts[place] = apply("plus", p, r), apply("plus", q, s)
            elif name == "times":
                parts[place] = (
                    apply("plus", apply(name, p, r), apply(name, q, s)),
                    apply("plus", apply(name, p, s), apply(name, q, r)),
                )
            else:
                parts[place] = apply(name, p, b), apply(name, q, b)
        return [parts[place] for place in places]

    def _simplified(self, name: str, a: int, b: int) -> int | None:
        zero, one, constants = self.zero, self.one, self.constants
        if name in ("times", "where", "and") and zero in (a, b):
            return zero
        if name in ("times", "plus"):
            neutral = one if name == "times" else zero
            if neutral in (a, b):
                return b if a == neutral else a
            if a in constants and b in constants:
                x, y = constants[a], constants[b]
                return self.constant(x * y if name == "times" else x + y)
        if name == "divide" and (a == zero or constants.get(b)):
            return a if a == zero else self.apply("times", a, self.constant(1 / constants[b]))
        if name == "power" and b in constants:
            return one if b == zero else a if b == one else self.apply("fixed power", a, b)
        if name == "where" and isfinite(constants.get(b, nan)):
            return a
        if name == "eq" and a in constants and b in constants:
            x, y = constants[a], constants[b]
            return self.constant(float(x == y) if isfinite(x + y) else nan)
        return None

    def _joined(self, name: str, places: list[int]) -> int:
        """Join the places in pairs, the shallowest first, so that evaluation takes few rounds."""
        fixed = [place for place in places if place in self.constants]
        places = [place for place in places if place not in self.constants]
        while len(fixed) > 1:
            fixed.append(self.apply(name, fixed.pop(), fixed.pop()))
        places = sorted(fixed + places, key=self.depths.__getitem__)
        while len(places) > 1:
            pairs = [
                self.apply(name, a, b) for a, b in zip(places[::2], places[1::2], strict=False)
            ]
            places = pairs + places[2 * len(pairs) :]
        return places[0]

    def _node(self, operator: str, x: list[int]) -> int:
        apply, zero, one = self.apply, self.zero, self.one
        match operator:
            case "plus" | "times" | "min" | "max":
                return self._joined(operator, x)
            case "and" | "xor":
                return self._joined(
                    operator, x if x[1:] else [*x, one if operator == "and" else zero]
                )
            case "or":
                return apply("eq", self._node("and", [apply("eq", a, zero) for a in x]), zero)
            case "not":
                return apply("eq", x[0], zero)
            case "implies":
                return self._node("or", [apply("eq", x[0], zero), x[1]])
            case "minus" if len(x) == 1:
                return apply("minus", zero, x[0])
            case "root":
                return apply("power", x[1], apply("divide", one, x[0]))
            case "log":
                return apply("divide", apply("ln", x[1]), apply("ln", x[0]))
            case "piecewise":
                rest = x[-1] if len(x) % 2 else self.constant(nan)
                for value, test in reversed(list(zip(x[::2], x[1::2], strict=False))):
                    otherwise = apply("where", rest, apply("eq", test, zero))
                    rest = apply("plus", apply("where", value, test), otherwise)
                return rest
        if operator in _RELATIONS:
            return self._joined("and", [apply(operator, a, b) for a, b in pairwise(x)] or [one])
        if operator in RECIPROCALS:
            return apply("divide", one, apply(RECIPROCALS[operator], x[0]))
        if (inverted := operator.removeprefix("arc")) in RECIPROCALS:
            return apply("arc" + RECIPROCALS[inverted], apply("divide", one, x[0]))
        return apply(operator, *x)
