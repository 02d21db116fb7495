"""Which values a witness may change, and what it must keep: signs, exponents, N and sizes."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass

from flint import fmpq

from ....algebra.effort import Effort
from ....algebra.graph_values import Constant, constant_values, needed_nodes
from ....algebra.linear import ONE, primitive
from ....algebra.simplex import nonnegative_solution
from ....crn.complexes import Vector
from ....crn.errors import LimitError
from ....crn.formula import Formula, ids_in, reachable
from ....crn.formula_graph import FormulaGraph, Node
from ....crn.kinetics import Kinetics
from ....crn.model import Model
from ....crn.witness import FreeRanges
from ...structure.conservation import compatibility_class

_ARITHMETIC = {"plus", "minus", "times", "divide", "power"}
_SIGN_KEEPING = {"times", "divide", "power", "root", "exp", "parameter"}
_JUMP = {"eq", "neq", "floor", "ceiling", "factorial", "quotient", "rem", "and", "or", "xor", "not"}
_CONE_STEPS = 20_000
"""A test for a redundant initial value may take these steps. One too many does no harm."""


@dataclass(frozen=True)
class FreeValues:
    """The values of a model that a search may change.

    Attributes
    ----------
    kinetics, graph, laws
        The rates and the conservation laws, with every value that the model lacks filled in.
    origin : dict
        For each free value, as `--set` means it, the nonzero number that changes are measured from.
    before : dict
        The model's own values. They differ from `origin` where they are zero or missing.
    required : dict
        The values that the model lacks and that are not free.
    signs : dict
        For the node of each constant subexpression, the sign that it must keep.
    ranges : dict
        The only values that may change, each with its range if it has one. Empty if all may.
    """

    model: Model
    kinetics: Kinetics
    graph: FormulaGraph
    laws: tuple[Vector, ...]
    origin: Mapping[str, fmpq]
    before: Mapping[str, fmpq]
    required: Mapping[str, fmpq]
    signs: Mapping[int, int]
    ranges: FreeRanges

    @property
    def allows_own(self) -> bool:
        """Whether each of the model's own values is within its range."""
        return all(self.in_range(id, n) == n for id, n in self.before.items())

    def changes(self, values: Mapping[str, fmpq]) -> dict[str, fmpq]:
        """Return those of the values that are not the model's own, and those that it lacks."""
        return {id: n for id, n in values.items() if n != self.before.get(id)} | {**self.required}

    def own_values(self, ids: Iterable[str]) -> dict[str, fmpq]:
        """Return the model's own value of each of these free values and variables that has one."""
        found = {}
        for id in ids:
            q = self.model.quantities[id]
            if id in self.before:
                found[id] = self.before[id]
            elif q.role == "variable" and isinstance(q.value, fmpq) and q.formula is None:
                found[id] = q.value / (attribute_factor(self.model, id) or ONE)
        return {id: n for id, n in found.items() if id not in self.required}

    def in_range(self, id: str, value: fmpq) -> fmpq:
        """Return the nearest value within the range of this id."""
        return _clipped(value, self.ranges.get(id))

    def allows(self, id: str, value: fmpq) -> bool:
        """Whether the user lets this id take this value."""
        return (not self.ranges or id in self.ranges) and self.in_range(id, value) == value

    def attribute(self, id: str, value: fmpq) -> fmpq:
        """Return the value attribute at which an id has this value in formulas."""
        return value * (attribute_factor(self.model, id) or ONE)


def free_values(
    model: Model, effort: Effort, ranges: FreeRanges | None = None
) -> FreeValues | None:
    """Return the free values of a reduced model, or None if it has no usable equations.

    Given `ranges`, only those values are free. One that is outside its range starts at an end.
    """
    kinetics, ranges = model.kinetics, ranges or {}
    if not kinetics or not kinetics.graph or not kinetics.variables:
        return None
    effort.spend(10 * len(kinetics.graph.nodes))
    own_class = compatibility_class(kinetics)
    laws = tuple(law.weights for law in own_class.laws)
    amounts = {x: n for x, n in own_class.initial_amounts.items() if any(x in law for law in laws)}
    filled_in = _starts_for_totals(model, laws, amounts, effort)
    if ranges:
        typical = next(iter(filled_in.values()), ONE)
        filled_in = {x: n for x, n in filled_in.items() if amounts[x] is None}
        filled_in |= {x: typical for x in ranges if x in amounts and not amounts[x]}
    numbers = {
        id: number
        for id, q in model.quantities.items()
        if q.role != "rule"
        and (number := _number(q.formula)) is not None
        and attribute_factor(model, id)
    }
    missing = {x: fmpq(0) for x, amount in amounts.items() if amount is None}
    given = numbers | missing | filled_in
    if given:
        effort.spend(reading_steps(kinetics))
        attributes = {id: n * (attribute_factor(model, id) or ONE) for id, n in given.items()}
        kinetics = model.with_values(attributes).kinetics
    if not kinetics or not (graph := kinetics.graph):
        return None
    nodes = needed_nodes(graph, [*graph.rates, *[graph.initial_amounts[x] for x in amounts]])
    constants = _constant_expressions(graph, nodes)
    values = constant_values(graph, constants)
    held = _held(model, kinetics, graph, nodes, {place: values[place] for place in constants})
    own = {
        id: graph.parameters[id] / factor
        for id in _parameters_in(graph, nodes)
        if id not in held and graph.parameters[id] and (factor := attribute_factor(model, id))
        if not ranges or id in ranges
    }
    generic = set(model.generic_constants)
    before = {id: fmpq(0) if id in filled_in else n for id, n in own.items()}
    return FreeValues(
        model,
        kinetics,
        graph,
        laws,
        origin={id: _clipped(ONE if id in generic else n, ranges.get(id)) for id, n in own.items()},
        before={id: n for id, n in before.items() if id not in generic and id not in missing},
        required={
            id: value
            for id in (*model.generic_constants, *missing, *filled_in)
            if id not in own
            and isinstance(value := given.get(id, model.quantities[id].value), fmpq)
        },
        signs={place: sign for place in constants if (sign := _sign(values[place])) is not None},
        ranges=ranges,
    )


def _clipped(value: fmpq, ends: tuple[fmpq, fmpq] | None) -> fmpq:
    return min(max(value, ends[0]), ends[1]) if ends else value


def kinetics_at(free: FreeValues, values: Mapping[str, fmpq], effort: Effort) -> Kinetics | None:
    """Read the model at these values. Return None if a sign, a variable or N has changed."""
    effort.spend(reading_steps(old := free.kinetics))
    attributes = {id: free.attribute(id, value) for id, value in values.items()}
    constants = constant_values(free.graph, free.signs, attributes)
    if any(_sign(constants[place]) != sign for place, sign in free.signs.items()):
        return None
    new = free.model.with_values(attributes).kinetics
    if new is None or new.variables != old.variables:
        return None
    keeps_signs = all(
        _sign(symbol.value) == _sign(old.symbols[name].value)
        for name, symbol in new.symbols.items()
        if symbol.expansion and name in old.symbols
    )
    keeps_changes = [rate.change for rate in new.rates] == [rate.change for rate in old.rates]
    return new if keeps_signs and keeps_changes else None


def reading_steps(kinetics: Kinetics) -> int:
    """Return the effort of reading the model again at other values."""
    return 500 + 40 * len(kinetics.graph.nodes if kinetics.graph else ())


def attribute_factor(model: Model, id: str) -> fmpq | None:
    """Return the value attribute divided by the id's value in formulas, if that is a constant."""
    quantity = model.quantities[id]
    if quantity.kind != "species" or quantity.value_is_amount == quantity.symbol_is_amount:
        return ONE
    compartment = model.quantities[quantity.compartment]
    size = compartment.value if compartment.formula is None else compartment.formula
    if compartment.role != "constant" or not isinstance(size, fmpq) or not size:
        return None
    return size if quantity.value_is_amount else 1 / size


def _number(formula: "Formula | None") -> fmpq | None:
    """Return the value of a formula that only writes a number, such as 1/3 or 2*10^-4."""
    if not isinstance(formula, tuple):
        return formula if isinstance(formula, fmpq) else None
    operator, parts = str(formula[0]), formula[1:]
    numbers = [n for n in map(_number, parts) if n is not None] if operator in _ARITHMETIC else []
    if not numbers or len(numbers) < len(parts):
        return None
    nodes = [Node("number", (), n) for n in numbers]
    graph = FormulaGraph((*nodes, Node(operator, tuple(range(len(nodes))))), (), {}, {}, {}, {})
    value = constant_values(graph, [len(nodes)])[len(nodes)]
    return value if isinstance(value, fmpq) else None


def _sign(value: Constant) -> int | None:
    if value is None:
        return None
    return 1 if value > 0 else -1 if value < 0 else 0 if value == 0 else None


def _parameters_in(graph: FormulaGraph, nodes: Iterable[int]) -> list[str]:
    return [str(graph.nodes[i].content) for i in nodes if graph.nodes[i].operator == "parameter"]


def _constant_expressions(graph: FormulaGraph, nodes: list[int]) -> list[int]:
    """Return the nodes that read parameters and no variable, and can change sign by themselves."""
    varying, adjustable, found = set[int](), set[int](), []
    for place in nodes:
        operator, arguments, _ = graph.nodes[place]
        if operator == "amount" or not varying.isdisjoint(arguments):
            varying.add(place)
        elif operator == "parameter" or not adjustable.isdisjoint(arguments):
            adjustable.add(place)
            if operator not in _SIGN_KEEPING:
                found.append(place)
    return found


def _held(
    model: Model,
    kinetics: Kinetics,
    graph: FormulaGraph,
    nodes: list[int],
    constants: Mapping[int, Constant],
) -> set[str]:
    """Return the parameters in exponents, stoichiometries, sizes and what must stay exact."""
    roots = list(graph.sizes.values())
    for place in nodes:
        operator, arguments, _ = graph.nodes[place]
        if operator in ("power", "root"):
            roots.append(arguments[operator == "power"])
        is_test = operator in ("gt", "geq", "lt", "leq")
        if place in constants and (operator in _JUMP or not (is_test or _sign(constants[place]))):
            roots.append(place)
    held = set(_parameters_in(graph, needed_nodes(graph, roots)))
    pinned = [id for id, q in model.quantities.items() if q.kind == "compartment"]
    for statement in kinetics.preconditions:
        # A product that is zero stays so by itself. Other equations pin the values in them.
        match statement:
            case ("eq", left, right) if right != fmpq(0) or isinstance(left, str):
                pinned += ids_in(statement)
    formulas = {id: q.formula for id, q in model.quantities.items() if q.formula is not None}
    return held.union(reachable(pinned, lambda id: ids_in(formulas.get(id, ONE))))


def _starts_for_totals(
    model: Model, laws: tuple[Vector, ...], amounts: Mapping[str, Constant], effort: Effort
) -> dict[str, fmpq]:
    """Return values for enough species that start at zero that initial values reach all totals."""
    columns = {x: primitive({j: law[x] for j, law in enumerate(laws) if x in law}) for x in amounts}
    filled = [x for x, amount in amounts.items() if amount is not None and amount > 0]
    spanning, filled_in = [columns[x] for x in filled], {}
    values = [q.value for x in filled if isinstance((q := model.quantities[x]).value, fmpq)]
    typical = min([n for n in values if isinstance(n, fmpq) and n > 0], default=ONE)
    for x in sorted(amounts, key=lambda x: len(columns[x])):
        column, amount = columns[x], amounts[x]
        is_spanned = column in spanning or all({j: n} in spanning for j, n in column.items())
        if is_spanned or (amount is not None and amount != 0) or not attribute_factor(model, x):
            continue
        with suppress(LimitError):
            if nonnegative_solution(spanning, column, Effort(_CONE_STEPS, within=effort)).solution:
                continue
        spanning.append(column)
        filled_in[x] = typical
    return filled_in
