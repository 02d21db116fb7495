"""A law that has been multiplied out, as a formula again."""

from collections import ChainMap
from collections.abc import Mapping
from typing import cast

from flint import fmpq

from ...crn.complexes import Complex
from ...crn.formula import Formula, combine
from ...crn.kinetics import Expanded, Kinetics
from ...crn.parameters import Product, Symbol, as_formula, multiply_products
from ...crn.translation import TranslatedReaction

_ANY = Symbol(fmpq(1))
"""Stands for an id of which only the name is written."""


class Laws:
    """Writes laws in the model's ids.

    A variable's id stands for its amount, unless `compartments` has it. Then it is the
    concentration in that compartment.
    """

    def __init__(self, kinetics: Kinetics, compartments: Mapping[str, str] | None = None) -> None:
        self._stand_ins, self._compartments = kinetics.stand_ins, compartments or {}
        ids = [*kinetics.variables, *self._compartments.values()]
        self._symbols = ChainMap(dict.fromkeys(ids, _ANY), dict(kinetics.symbols))
        self._parts: dict[str, Formula] = {}

    def of(self, reaction: TranslatedReaction) -> Formula:
        """Return the rate of a translated reaction."""
        return self._formula(reaction.flux.law, reaction.factor)

    def _formula(self, law: Expanded, factor: fmpq | int = 1) -> Formula:
        """Return a sum with one term for each product of stand-ins, such as a denominator."""
        sums: dict[Complex, dict[Product, fmpq]] = {}
        for monomial, coefficient in law.items():
            parts = tuple([power for power in monomial if power[0] in self._stand_ins])
            # Stand-ins sort first. A fractional power is written like a whole one.
            powers = cast(Product, monomial[len(parts) :])
            sizes: Product = ()
            for x, exponent in powers:
                if x in self._compartments:
                    sizes = multiply_products(sizes, ((self._compartments[x], exponent),))
            for product, n in coefficient.items():
                sums.setdefault(parts, {})[multiply_products(product, sizes) + powers] = n * factor
        terms = [self._times(as_formula(sums[parts], self._symbols), parts) for parts in sums]
        return combine("plus", terms)

    def _times(self, first: Formula, parts: Complex) -> Formula:
        above, below = [] if parts and first == 1 else [first], list[Formula]()
        for name, n in parts:
            part = self._part(name)
            (above if n > 0 else below).append(
                part if abs(n) == 1 else ("power", part, abs(fmpq(n)))
            )
        product = combine("times", above)
        return ("divide", product, combine("times", below)) if below else product

    def _part(self, name: str) -> Formula:
        if name not in self._parts:
            operator, arguments = self._stand_ins[name]
            formulas = [self._formula(argument) for argument in arguments]
            self._parts[name] = formulas[0] if operator == "sum" else (operator, *formulas)
        return self._parts[name]
