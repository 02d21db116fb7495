"""Which values a witness may change, and what it must keep: signs, exponents, N and sizes."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass

from flint import fmpq

from ....algebra.effort import Effort
from ....algebra.graph_values import Constant, constant_values, needed_nodes
from ....algebra.linear import primitive
from ....algebra.simplex import nonnegative_solution
from ....crn.complexes import Vector
from ....crn.errors import LimitError
from ....crn.formula import Formula, ids_in
from ....crn.formula_graph import FormulaGraph, Node
from ....crn.kinetics import Kinetics
from ....crn.model import Model
from ...structure.conservation import compatibility_class

_ARITHMETIC = {"plus", "minus", "times", "divide", "power"}
_KEEP_SIGNS = {"times", "divide", "power", "root", "exp", "parameter"}
_JUMP = {"eq", "neq", "floor", "ceiling", "factorial", "quotient", "rem", "and", "or", "xor", "not"}
_ONE = fmpq(1)


@dataclass(frozen=True)
class Freedom:
    model: Model
    kinetics: Kinetics
    """Of the model at the values of `home`."""
    graph: FormulaGraph
    laws: tuple[Vector, ...]
    home: Mapping[str, fmpq]
    """The value, as `--set` means it, from which each change is measured. None of them is zero."""
    before: Mapping[str, fmpq]
    """The model's own values. They differ from `home` where they are zero or missing."""
    required: Mapping[str, fmpq]
    """Values that the model lacks and that do not vary."""
    signs: Mapping[int, int]
    """The sign that each constant subexpression must keep."""

    def attribute(self, id: str, value: fmpq) -> fmpq:
        """The value attribute at which an id has this value in formulas."""
        return value * (attribute_factor(self.model, id) or _ONE)


def freedom_of(model: Model, effort: Effort) -> Freedom | None:
    """None if the model has no usable equations, or nothing to change."""
    kinetics = model.kinetics
    if not kinetics or not kinetics.graph or not kinetics.variables:
        return None
    effort.spend(10 * len(kinetics.graph.nodes))
    own_class = compatibility_class(kinetics)
    laws = tuple(law.weights for law in own_class.laws)
    amounts = {x: n for x, n in own_class.initial_amounts.items() if any(x in law for law in laws)}
    carriers = _carriers(model, laws, amounts, effort)
    numbers = {
        id: number
        for id, q in model.quantities.items()
        if q.role != "rule"
        and (number := _number(q.formula)) is not None
        and attribute_factor(model, id)
    }
    missing = {x: fmpq(0) for x, amount in amounts.items() if amount is None}
    given = numbers | missing | carriers
    if given:
        effort.spend(reading_steps(kinetics))
        attributes = {id: n * (attribute_factor(model, id) or _ONE) for id, n in given.items()}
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
    }
    generic = set(model.generic_constants)
    before = {id: fmpq(0) if id in carriers else n for id, n in own.items()}
    return Freedom(
        model,
        kinetics,
        graph,
        laws,
        home={id: _ONE if id in generic else n for id, n in own.items()},
        before={id: n for id, n in before.items() if id not in generic and id not in missing},
        required={
            id: value
            for id in (*model.generic_constants, *missing, *carriers)
            if id not in own
            and isinstance(value := given.get(id, model.quantities[id].value), fmpq)
        },
        signs={place: sign for place in constants if (sign := _sign(values[place])) is not None},
    )


def keeps_signs(freedom: Freedom, attributes: Mapping[str, fmpq]) -> bool:
    """Whether each constant subexpression has its sign at these values, exactly."""
    values = constant_values(freedom.graph, freedom.signs, attributes)
    return all(_sign(values[place]) == sign for place, sign in freedom.signs.items())


def reading_steps(kinetics: Kinetics) -> int:
    """The effort of reading the model again at other values."""
    return 500 + 40 * len(kinetics.graph.nodes if kinetics.graph else ())


def attribute_factor(model: Model, id: str) -> fmpq | None:
    """The value attribute divided by the id's value in formulas. None if it is no plain number."""
    quantity = model.quantities[id]
    if quantity.kind != "species" or quantity.value_is_amount == quantity.symbol_is_amount:
        return _ONE
    compartment = model.quantities[quantity.compartment]
    size = compartment.value if compartment.formula is None else compartment.formula
    if compartment.role != "constant" or not isinstance(size, fmpq) or not size:
        return None
    return size if quantity.value_is_amount else 1 / size


def _number(formula: "Formula | None") -> fmpq | None:
    """The value of a formula that is only a way to write a number, such as 1/3 or 2*10^-4."""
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
    """Those that read parameters and no variable, and whose sign is not that of their parts."""
    varying, adjustable, found = set[int](), set[int](), []
    for place in nodes:
        operator, arguments, _ = graph.nodes[place]
        if operator == "amount" or not varying.isdisjoint(arguments):
            varying.add(place)
        elif operator == "parameter" or not adjustable.isdisjoint(arguments):
            adjustable.add(place)
            if operator not in _KEEP_SIGNS:
                found.append(place)
    return found


def _held(
    model: Model,
    kinetics: Kinetics,
    graph: FormulaGraph,
    nodes: list[int],
    constants: Mapping[int, Constant],
) -> set[str]:
    """The parameters in exponents, stoichiometries and sizes, and in what must stay exact."""
    roots = list(graph.sizes.values())
    for place in nodes:
        operator, arguments, _ = graph.nodes[place]
        if operator in ("power", "root"):
            roots.append(arguments[operator == "power"])
        is_test = operator in ("gt", "geq", "lt", "leq")
        if place in constants and (operator in _JUMP or not (is_test or _sign(constants[place]))):
            roots.append(place)
    held = set(_parameters_in(graph, needed_nodes(graph, roots)))
    pending = [id for id, q in model.quantities.items() if q.kind == "compartment"]
    for statement in kinetics.preconditions:
        # A product that is zero stays so by itself. Other equations pin the values in them.
        match statement:
            case ("eq", left, right) if right != fmpq(0) or isinstance(left, str):
                pending += ids_in(statement)
    seen = set[str]()
    while pending:
        if (id := pending.pop()) not in seen and id in model.quantities:
            seen.add(id)
            pending += ids_in(model.quantities[id].formula or fmpq(0))
    return held | seen


def _carriers(
    model: Model, laws: tuple[Vector, ...], amounts: Mapping[str, Constant], effort: Effort
) -> dict[str, fmpq]:
    """Initial values for enough empty species that the initial values can give all totals."""
    columns = {x: primitive({j: law[x] for j, law in enumerate(laws) if x in law}) for x in amounts}
    filled = [x for x, amount in amounts.items() if amount is not None and amount > 0]
    spanning, carriers = [columns[x] for x in filled], {}
    values = [q.value for x in filled if isinstance((q := model.quantities[x]).value, fmpq)]
    typical = min([n for n in values if isinstance(n, fmpq) and n > 0], default=_ONE)
    for x in sorted(amounts, key=lambda x: len(columns[x])):
        column, amount = columns[x], amounts[x]
        if column in spanning or not attribute_factor(model, x):
            continue
        if (amount is not None and amount != 0) or all(
            {j: n} in spanning for j, n in column.items()
        ):
            continue
        with suppress(LimitError):
            if nonnegative_solution(spanning, column, Effort(20_000, within=effort)).solution:
                continue
        spanning.append(column)
        carriers[x] = typical
    return carriers
