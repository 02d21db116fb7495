"""From the model's formulas to one graph of operations on amounts and parameter values."""

from collections.abc import Mapping, Sequence
from math import inf

from flint import fmpq

from ...algebra.faults import Fault, too_deep
from ...algebra.polynomials import expansion_effort
from ...crn.formula_graph import TIME, FormulaGraph, Node
from ...crn.kinetics import Rate
from ...crn.limits import MAX_NESTING
from ...crn.model import Function, Quantity
from ..declarations import Declarations, Math
from .reduction import Reduction


def formula_graph(
    model: Declarations, rates: Sequence[Rate], reduction: Reduction
) -> FormulaGraph | None:
    """Return the graph of the rates and initial amounts, or None if it is too large or deep."""
    nodes = _Nodes()
    start = _Meanings(model, nodes, None, reduction)
    run = _Meanings(model, nodes, start, reduction)
    species = [q for x in reduction.kept if (q := model.quantities[x]).kind == "species"]
    reactions = model.reactions.values()
    try:
        roots = tuple(map(run.rate, rates))
        initial_amounts = {x: start.amount(x) for x in reduction.kept}
        sizes = {q.id: run.read(q.compartment) for q in species}
        rules = {id: run.read(id) for id in model.assignment_rules}
        known = {(r.id, id(r.formula)): root for r, root in zip(rates, roots, strict=True)}
        fluxes = {r.id: known.get((r.id, id(r.law))) or run.read(r.id) for r in reactions}
    except Fault:
        return None
    varying = [x for x, place in rules.items() if place in nodes.varying]
    rule_species = tuple(x for x in varying if model.quantities[x].kind == "species")
    return FormulaGraph(
        tuple(nodes), roots, initial_amounts, sizes, rules, nodes.parameters, rule_species, fluxes
    )


class _Nodes(dict[Node, int]):
    """Each node with its place in the list."""

    def __init__(self) -> None:
        super().__init__()
        self.parameters: dict[str, fmpq] = {}
        self.varying: set[int] = set()
        self.effort = expansion_effort()
        self.depth = 0

    def add(self, operator: str, *arguments: int, content: fmpq | str | None = None) -> int:
        place = self.setdefault(Node(operator, arguments, content), len(self))
        if operator == "amount" or not self.varying.isdisjoint(arguments):
            self.varying.add(place)
        return place


class _Meanings:
    """What ids and formulas stand for during a run or, if there is no `start`, at its start."""

    def __init__(
        self, model: Declarations, nodes: _Nodes, start: "_Meanings | None", reduction: Reduction
    ) -> None:
        self._model, self._nodes, self._start = model, nodes, start
        self._variables = frozenset(reduction.kept if start else ())
        self._dropped = frozenset(reduction.dropped if start else ())
        self._known: dict[object, int] = {}
        self._undefined = nodes.add("undefined")

    def rate(self, rate: Rate) -> int:
        value = self._inline(rate.formula, {})
        if rate.is_reaction or not (quantity := self._model.quantities[rate.id]).is_concentration:
            return value
        size = self.read(quantity.compartment)
        changes = size in self._nodes.varying
        return self._undefined if changes else self._nodes.add("times", value, size)

    def amount(self, id: str) -> int:
        quantity, model = self._model.quantities[id], self._model
        if id in self._variables:
            return self._nodes.add("amount", content=id)
        if not quantity.is_concentration:
            return self.read(id)
        if id not in model.assignment_rules and id not in self._dropped:
            if self._start:
                return self._start.amount(id)
            if quantity.value_is_amount and id not in model.initial_assignments:
                return self._attribute(quantity)
        return self._nodes.add("times", self.read(id), self.read(quantity.compartment))

    def read(self, id: str) -> int:
        if id not in self._known:
            self._known[id] = self._undefined  # This is what a cycle finds.
            self._known[id] = self._meaning(id)
        return self._known[id]

    def _meaning(self, id: str) -> int:
        model, add = self._model, self._nodes.add
        if id in model.reactions:
            return self._inline(model.reactions[id].law, {})
        if id not in model.quantities or id in self._dropped:
            return self._undefined
        if id in model.assignment_rules:
            return self._inline(model.assignment_rules[id], {})
        quantity = model.quantities[id]
        if self._start:
            if quantity.is_concentration:
                size = self.read(quantity.compartment)
                if id in self._variables or size != self._start.read(quantity.compartment):
                    return add("divide", self.amount(id), size)
            return self.amount(id) if id in self._variables else self._start.read(id)
        if id in model.initial_assignments:
            return self._inline(model.initial_assignments[id], {})
        value = self._attribute(quantity)
        if quantity.kind != "species" or quantity.value_is_amount == quantity.symbol_is_amount:
            return value
        operator = "divide" if quantity.value_is_amount else "times"
        return add(operator, value, self.read(quantity.compartment))

    def _attribute(self, quantity: Quantity) -> int:
        if not isinstance(quantity.value, fmpq):
            return self._nodes.add("infinity") if quantity.value == inf else self._undefined
        self._nodes.parameters[quantity.id] = quantity.value
        return self._nodes.add("parameter", content=quantity.id)

    def _inline(self, math: "int | Math | None", scope: Mapping[str, int]) -> int:
        nodes = self._nodes
        if math is None or isinstance(math, Fault):
            return self._undefined
        if not isinstance(math, str | tuple):
            return nodes.add("number", content=fmpq(math))
        if nodes.depth >= 2 * MAX_NESTING:
            raise too_deep()
        nodes.effort.spend(1)
        nodes.depth += 1
        try:
            match math:
                case str(id):
                    return scope[id] if id in scope else self.read(id)
                case ("amount", str(id)):
                    return self.amount(id)
                case ("call", str(id), *arguments):
                    return self._call(id, tuple([self._inline(a, scope) for a in arguments]))
                case ("time",) if not self._start:
                    return nodes.add("number", content=fmpq(0))
                case ("rateOf", str(id)) if id not in scope:
                    return self._rate_of(id)
                case ("time",):
                    return nodes.add(TIME.operator, content=TIME.content)
                case ("delay" | "rateOf" | "notanumber", *_):
                    return self._undefined
            return nodes.add(str(math[0]), *[self._inline(a, scope) for a in math[1:]])
        finally:
            nodes.depth -= 1

    def _call(self, id: str, arguments: tuple[int, ...]) -> int:
        function = self._model.functions.get(id)
        if not isinstance(function, Function) or len(function.arguments) != len(arguments):
            return self._undefined
        if (key := (id, arguments)) not in self._known:
            self._known[key] = self._undefined
            scope = dict(zip(function.arguments, arguments, strict=True))
            self._known[key] = self._inline(function.body, scope)
        return self._known[key]

    def _rate_of(self, id: str) -> int:
        model, add = self._model, self._nodes.add
        if id in model.rate_rules:
            return self._inline(model.rate_rules[id], {})
        if id not in model.quantities or id in model.assignment_rules:
            return self._undefined
        changes = [
            add("times", self._inline(sign, {}), self._inline(n, {}), self.read(reaction))
            for reaction, sign, n in model.participations.get(id, ())
        ]
        factor = self._inline(model.conversion_factors.get(id, 1), {})
        total = add("times", add("plus", *changes), factor)
        if not (quantity := model.quantities[id]).is_concentration:
            return total
        if (place := quantity.compartment) in model.rate_rules or place in model.assignment_rules:
            return self._undefined
        return add("divide", total, self.read(place))
