"""The value that a diagram varies, and the model's equations as a function of it."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

from flint import arb, fmpq

from ...algebra.effort import Effort
from ...algebra.graph_values import constant_values, needed_nodes
from ...crn.complexes import Vector
from ...crn.formula import ids_in
from ...crn.formula_graph import FormulaGraph, Node
from ...crn.kinetics import Kinetics
from ...crn.model import Model, Quantity
from ...crn.refusals import diagrams as refusals
from ..structure.conservation import conservation_laws, directions

_READING_STEPS, _STEPS_FOR_A_NODE = 2_000, 20
"""The effort of reading a model again, which the importer does not charge."""
_PROBES = (0.01237, 0.98713)
"""The equations are read at these shares of the range, where no value is likely to be special."""


@dataclass(frozen=True)
class ControlParameter:
    """An id with the meaning that `--set` gives it: a species' value is its initial one."""

    model: Model
    """The reduced model at its current values."""
    id: str
    current: float | None
    unit: float
    """The id's value attribute, as the formula graph reads it, at which its value is one."""
    kinetics: Kinetics
    """The rates at a value that switches nothing off. Their graph serves for all values."""
    other_reading: Kinetics
    """The rates at another such value."""
    laws: Sequence[Vector]
    at_most: int | None = None
    """A proved bound on the number of positive steady states at every value."""

    @property
    def graph(self) -> FormulaGraph:
        assert self.kinetics.graph is not None
        return self.kinetics.graph

    @property
    def reacting_species(self) -> set[str]:
        """The variables that reactions change. Unlike a voltage, they mean nothing below zero."""
        return {x for rate in self.kinetics.rates if rate.is_reaction for x in rate.change}


def control_parameter(
    model: Model,
    id: str,
    span: tuple[float, float] | None,
    effort: Effort,
    shown: Sequence[str] = (),
) -> ControlParameter:
    """Raise `InputError` unless the states depend on the id, and have all that is `shown`."""
    quantity = model.quantities[id]
    if quantity.role == "rule":
        raise refusals.set_by_rule(id, dict.fromkeys(ids_in(quantity.formula or fmpq(0))))
    unit, current = _unit(model, quantity), current_value(model, id)
    # A rate constant of zero, or two equal ones, would fix variables or add conservation laws.
    probes = [
        kinetics_at(model, id, unit * generic_value(current, span, t), effort) for t in _PROBES
    ]
    readings = [(k, conservation_laws(k.variables, directions(k))) for k in probes if k]
    if not readings:
        raise refusals.unreadable(id)
    sizes = [(len(k.variables), -len(laws)) for k, laws in readings]
    kinetics, laws = readings[sizes.index(max(sizes))]
    (other, other_laws), changes = readings[-1], {rate.id: rate.change for rate in kinetics.rates}
    differs = other_laws != laws or any(
        changes.get(r.id, r.change) != r.change for r in other.rates
    )
    if differs and sizes[0] == sizes[-1]:
        raise refusals.in_stoichiometry(id)
    found = ControlParameter(model, id, current, unit, kinetics, other, laws)
    if id not in (acting := acting_values(found.graph, laws)):
        raise refusals.without_effect(id, id in kinetics.variables, acting)
    for x in shown:
        if x not in kinetics.variables and x not in found.graph.rules:
            raise refusals.nothing_to_show(x, x in kinetics.left_out, kinetics.variables)
    return found


def generic_value(
    current: float | None, span: tuple[float, float] | None, share: float = _PROBES[0]
) -> float:
    """Return the value at a share of the range, or of one around the current value."""
    low, high = span or sorted([0.7 * (current or 1), 1.3 * (current or 1)])
    return low + share * (high - low)


def acting_values(graph: FormulaGraph, laws: Iterable[Vector]) -> list[str]:
    """Return the ids whose values the rates or the totals read."""
    roots = [*graph.rates, *(graph.initial_amounts[x] for law in laws for x in law)]
    nodes = (graph.nodes[place] for place in needed_nodes(graph, roots))
    return [str(node.content) for node in nodes if node.operator == "parameter"]


def current_value(model: Model, id: str) -> float | None:
    """Return what the id stands for at the start, or None if that is not known."""
    quantity, kinetics = model.quantities[id], model.kinetics
    if quantity.formula is None and isinstance(quantity.value, fmpq):
        return _float(quantity.value) / _unit(model, quantity)
    if kinetics and id in kinetics.symbols:
        return _float(kinetics.symbols[id].value)
    graph = kinetics.graph if kinetics else None
    if graph is None or id not in graph.initial_amounts:
        return None
    nodes = [*graph.nodes, Node("divide", (graph.initial_amounts[id], graph.sizes.get(id, 0)))]
    place = len(graph.nodes) if quantity.is_concentration else graph.initial_amounts[id]
    value = constant_values(replace(graph, nodes=tuple(nodes)), [place])[place]
    return None if value is None else _float(value)


def _unit(model: Model, quantity: Quantity) -> float:
    if quantity.kind != "species" or quantity.value_is_amount == quantity.symbol_is_amount:
        return 1.0
    if not (size := current_value(model, quantity.compartment)):
        raise refusals.no_size(quantity.id)
    return size if quantity.value_is_amount else 1 / size


def _float(value: fmpq | arb) -> float:
    try:
        return float(value)
    except OverflowError:
        raise refusals.too_large() from None


def as_attribute(number: float) -> fmpq:
    return fmpq(*Fraction(f"{number:.12g}").as_integer_ratio())


def model_at(model: Model, attributes: Mapping[str, float], effort: Effort) -> Model:
    """Return the model with these numbers as value attributes."""
    graph = model.kinetics.graph if model.kinetics else None
    effort.spend(_READING_STEPS + _STEPS_FOR_A_NODE * len(graph.nodes if graph else ()))
    return model.with_values({id: as_attribute(x) for id, x in attributes.items()})


def kinetics_at(model: Model, id: str, attribute: float, effort: Effort) -> Kinetics | None:
    """Return the rates with this number as the id's value attribute, if anything then changes."""
    kinetics = model_at(model, {id: attribute}, effort).kinetics
    return kinetics if kinetics and kinetics.graph and kinetics.variables else None
