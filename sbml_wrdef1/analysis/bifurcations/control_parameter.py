"""The value that a diagram varies, and the model's equations as a function of it."""

import difflib
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

from flint import arb, fmpq

from ...algebra.graph_values import constant_values, needed_nodes
from ...crn.complexes import Vector
from ...crn.errors import InputError, UnsupportedError
from ...crn.formula import ids_in
from ...crn.formula_graph import FormulaGraph, Node
from ...crn.kinetics import Kinetics
from ...crn.model import Model, Quantity
from ...crn.notation import show_some
from ...crn.spelling import option, spelled
from ..structure.conservation import conservation_laws, directions


@dataclass(frozen=True)
class Varied:
    """An id with the meaning that `--set` gives it: a species' value is its initial one."""

    model: Model
    """The reduced model at its current values."""
    id: str
    current: float | None
    unit: float
    """The id's value attribute, as the formula graph reads it, at which its value is one."""
    kinetics: Kinetics
    """At a value that switches nothing off. Its graph serves for all values."""
    laws: Sequence[Vector]

    @property
    def graph(self) -> FormulaGraph:
        assert self.kinetics.graph is not None
        return self.kinetics.graph

    @property
    def reacting_species(self) -> set[str]:
        """Unlike what a rate rule changes, such as a voltage, these mean nothing below zero."""
        return {x for rate in self.kinetics.rates if rate.is_reaction for x in rate.change}

    def kinetics_at(self, value: float) -> Kinetics | None:
        return _kinetics_at(self.model, self.id, value * self.unit)


def known_id(model: Model, name: str, purpose: str) -> str:
    """The id for a name, which may be `reaction.parameter`. Else `InputError` with the nearest."""
    if name in model.quantities:
        return name
    # A local parameter goes by `parameter_reaction`, with a further ending if that id is taken.
    reaction, _, parameter = name.partition(".")
    local = f"{parameter}_{reaction}"
    if [id for id in model.quantities if re.fullmatch(rf"{re.escape(local)}(_+\d*)?", id)] == [
        local
    ]:
        return local
    spellings: dict[str, list[str]] = {}
    for quantity in model.quantities.values():
        for spelling in sorted({quantity.id.lower(), quantity.label.name.lower()} - {""}):
            spellings.setdefault(spelling, []).append(quantity.id)
    wanted = (local if parameter else name).lower()[:200]
    close = [spelling for spelling in spellings if spelling.startswith(f"{wanted}_")]
    close += difflib.get_close_matches(wanted, spellings, n=4, cutoff=0.5)
    nearest = dict.fromkeys(id for s in [wanted, *close] for id in spellings.get(s, ()))
    problem = f"The model has no parameter, species or compartment {name!r:.80} to {purpose}."
    if nearest:
        raise InputError(f"{problem} The nearest names are: {show_some(nearest)}.")
    raise InputError(f"{problem} It has: {show_some(model.quantities, 12) or 'none'}.")


def varied(model: Model, id: str, span: tuple[float, float] | None) -> Varied:
    """Raises `InputError` if the id cannot be varied, or no steady state depends on it."""
    quantity = model.quantities[id]
    if quantity.role == "rule":
        reads = show_some(dict.fromkeys(ids_in(quantity.formula or fmpq(0))))
        other = f"Vary what the rule reads ({reads}), or make" if reads else "Make"
        raise InputError(
            f"{id} is set by an assignment rule. {other} it a constant with "
            + option("--set", f"{id}=VALUE")
            + "."
        )
    unit = _unit(model, quantity)
    current = current_value(model, id)
    low, high = span or sorted([0.7 * (current or 1), 1.3 * (current or 1)])
    # A rate constant of zero, or two equal ones, would fix variables or add conservation laws.
    probes = [_kinetics_at(model, id, unit * (low + t * (high - low))) for t in (0.01237, 0.98713)]
    readings = [(k, conservation_laws(k.variables, directions(k))) for k in probes if k]
    if not readings:
        raise UnsupportedError(f"The model cannot be read at other values of {id}.")
    sizes = [(len(k.variables), -len(laws)) for k, laws in readings]
    kinetics, laws = readings[sizes.index(max(sizes))]
    for second, second_laws in readings if len(set(sizes)) == 1 else ():
        changes = {rate.id: rate.change for rate in second.rates}
        own = {rate.id: rate.change for rate in kinetics.rates}
        if second_laws != laws or any(
            changes.get(r, change) != change for r, change in own.items()
        ):
            raise UnsupportedError(
                f"A stoichiometry or a weight in a conserved sum depends on {id}, which a diagram "
                "cannot follow. Vary another value."
            )
    found = Varied(model, id, current, unit, kinetics, laws)
    if id not in acting_values(found.graph, laws):
        reason = f"No rate and no conserved total depends on {id}"
        if id in kinetics.variables:
            reason = f"{id} is in no conserved total, and no rate reads its initial value"
        others = show_some(acting_values(found.graph, laws), 12)
        way_out = f" Vary one of: {others}." if others else ""
        raise InputError(f"{reason}, so the steady states do not change with it.{way_out}")
    return found


def acting_values(graph: FormulaGraph, laws: Iterable[Vector], *, rates: bool = True) -> list[str]:
    """The ids whose value attributes the totals read, and by default the rates."""
    roots = [
        *(graph.rates if rates else ()),
        *(graph.initial_amounts[x] for law in laws for x in law),
    ]
    nodes = (graph.nodes[place] for place in needed_nodes(graph, roots))
    return [str(node.content) for node in nodes if node.operator == "parameter"]


def current_value(model: Model, id: str) -> float | None:
    """What the id stands for at the start. None if that is missing, or not known here."""
    quantity, kinetics = model.quantities[id], model.kinetics
    graph = kinetics.graph if kinetics else None
    if quantity.formula is None and isinstance(quantity.value, fmpq):
        return _float(quantity.value) / _unit(model, quantity)
    if kinetics and id in kinetics.symbols:
        return _float(kinetics.symbols[id].value)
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
        raise UnsupportedError(
            f"The compartment of {quantity.id} has no size. " + spelled("Give one with `--set`.")
        )
    return size if quantity.value_is_amount else 1 / size


def _float(value: fmpq | arb) -> float:
    try:
        return float(value)
    except OverflowError:
        raise UnsupportedError("A value of the model is too large for a diagram.") from None


def _kinetics_at(model: Model, id: str, attribute: float) -> Kinetics | None:
    value = fmpq(*Fraction(f"{attribute:.12g}").as_integer_ratio())
    kinetics = model.with_values({id: value}).kinetics
    return kinetics if kinetics and kinetics.graph and kinetics.variables else None
