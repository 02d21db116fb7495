"""The quantities and functions of a `Model`, with formulas that read no reaction by its id."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from graphlib import CycleError, TopologicalSorter
from typing import NamedTuple

from ..algebra.faults import Fault
from ..crn.formula import Formula
from ..crn.limits import MAX_NESTING, MAX_TERMS
from ..crn.model import Function, Quantity
from ..crn.parameters import Symbols
from ..crn.time_limit import check_time_limit
from .declarations import Declarations, Math
from .expansion.reduction import Reduction


class Definitions(NamedTuple):
    quantities: Mapping[str, Quantity]
    functions: tuple[Function, ...]
    lost: list[str]
    """The quantities whose formula is broken, which is no obstacle as long as no rate needs it."""


class _Written(NamedTuple):
    formula: Formula
    size: int = 1
    depth: int = 1


class _Broken(Exception):
    """A formula cannot be read, reads what is not defined or itself, or grows too large."""


def kept_definitions(model: Declarations, reduction: Reduction, symbols: Symbols) -> Definitions:
    """Return the quantities with their roles and formulas, and the functions that can be used."""
    quantities = dict(model.quantities)
    for x in reduction.kept:
        quantities[x] = replace(quantities[x], role="variable")
    for x in reduction.dropped:
        quantities[x] = replace(quantities[x], role="dropped")
    definitions = {
        **model.initial_assignments,
        **model.assignment_rules,
        **{id: f if isinstance(f, Fault) else f.body for id, f in model.functions.items()},
    }
    formulas = _Rewriter(model).rewrite_all(definitions)
    lost = []
    for id in filter(quantities.__contains__, definitions):
        quantity = quantities[id]
        if id not in formulas:
            lost.append(id)
            value = symbols[id].value if id in symbols else None
            quantity = replace(quantity, value=value, value_is_amount=quantity.symbol_is_amount)
        elif id in model.assignment_rules:
            quantity = replace(quantity, role="rule", formula=formulas[id])
        else:
            quantity = replace(quantity, formula=formulas[id])
        quantities[id] = quantity
    functions = (f for id, f in model.functions.items() if id in formulas)
    return Definitions(quantities, tuple(f for f in functions if isinstance(f, Function)), lost)


class _Rewriter:
    """Puts laws in place of the ids of reactions, and finds out what each formula needs."""

    def __init__(self, model: Declarations) -> None:
        self._model = model
        self._laws: dict[str, tuple[_Written, set[str]] | None] = {}

    def rewrite_all(self, definitions: Mapping[str, Math]) -> dict[str, Formula]:
        """Return the formula of each definition that is not broken and needs no broken one."""
        formulas, needs = {}, {}
        for id, math in definitions.items():
            check_time_limit()
            function = self._model.functions.get(id)
            bound = function.arguments if isinstance(function, Function) else None
            try:
                needs[id] = found = set[str]()
                formulas[id] = self._rewrite(math, bound, found, 0).formula
            except _Broken:
                needs[id] = {id}
        sorter = TopologicalSorter({id: n & definitions.keys() for id, n in needs.items()})
        with suppress(CycleError):
            sorter.prepare()
        sound: set[str] = set()
        while ready := sorter.get_ready():
            sound.update(ready)
            sorter.done(*ready)
        return {id: formula for id, formula in formulas.items() if id in sound}

    def _rewrite(
        self, math: "Math | None", bound: tuple[str, ...] | None, needs: set[str], level: int
    ) -> _Written:
        model = self._model
        if math is None or isinstance(math, Fault) or level > MAX_NESTING:
            raise _Broken
        if isinstance(math, str):
            if bound is not None and math in bound:
                return _Written(math)
            if math in model.quantities:
                needs.add(math)
                return _Written(math)
            if bound is not None or math not in model.reactions:
                raise _Broken
            return self._law(math, needs, level)
        if not isinstance(math, tuple):
            return _Written(math)
        if math[0] == "amount":
            species = model.quantities[str(math[1])]
            amount = ("times", species.id, species.compartment)
            return self._rewrite(
                species.id if species.symbol_is_amount else amount, bound, needs, level
            )
        head = 1
        if math[0] == "call":
            head, function = 2, model.functions.get(str(math[1]))
            if not isinstance(function, Function) or len(function.arguments) != len(math) - 2:
                raise _Broken
            needs.add(function.id)
        # rateOf(x) does not need the value of x.
        inner = set[str]() if math[0] == "rateOf" else needs
        parts = [self._rewrite(argument, bound, inner, level + 1) for argument in math[head:]]
        size = 1 + sum([part.size for part in parts])
        depth = 1 + max([part.depth for part in parts], default=0)
        if size > MAX_TERMS or depth > MAX_NESTING:
            raise _Broken
        return _Written((*math[:head], *[part.formula for part in parts]), size, depth)

    def _law(self, reaction: str, needs: set[str], level: int) -> _Written:
        if reaction not in self._laws:
            self._laws[reaction] = None
            own: set[str] = set()
            law = self._rewrite(self._model.reactions[reaction].law, None, own, level + 1)
            self._laws[reaction] = law, own
        if (known := self._laws[reaction]) is None:
            raise _Broken
        needs |= known[1]
        return known[0]
