"""The one-way fluxes of a model, which a translation turns into the edges of a graph."""

from collections.abc import Collection, Iterator
from typing import Literal, NamedTuple

from flint import fmpq

from ....algebra.linear import ONE, primitive, scaled
from ....crn.complexes import Complex, Vector, complex_order, make_complex
from ....crn.formula import Formula, with_readers
from ....crn.kinetics import Expanded, Kinetics, Rate
from ....crn.model import Model
from ....crn.parameters import Coefficient, Product, evaluate, least_powers
from ....crn.translation import Flux
from ...equations.positive_factors import doubtful_factors


class Fluxes(NamedTuple):
    fluxes: list[Flux]
    switched_off: list[Coefficient]
    """The coefficients of the terms that are zero at the current values, and are left out."""


def one_way_fluxes(model: Model) -> Fluxes:
    """Return each direction of each reaction, and the terms of the rate rules."""
    assert model.kinetics
    splitter = _Splitter(model.kinetics)
    one_way = {reaction.id for reaction in model.reactions or () if not reaction.reversible}
    fluxes: list[Flux] = []
    for rate in model.kinetics.rates:
        if rate.is_reaction:
            fluxes += splitter.directions(rate, rate.id in one_way)
    fluxes += splitter.terms([rate for rate in model.kinetics.rates if not rate.is_reaction])
    return Fluxes(fluxes, splitter.switched_off)


class _Splitter:
    def __init__(self, kinetics: Kinetics) -> None:
        self._kinetics, self._doubtful = kinetics, doubtful_factors(kinetics)
        self._gone = _with_stand_ins(kinetics, kinetics.left_out)
        self.switched_off: list[Coefficient] = []

    def directions(self, rate: Rate, is_one_way: bool) -> Iterator[Flux]:
        """Yield the whole reaction if its law has one sign, and else its two directions."""
        law, change = self._law(rate), {x: fmpq(n) for x, n in rate.change.items()}
        values = {y: evaluate(c, self._kinetics.symbols) for y, c in law.items()}
        forward = [y for y, value in values.items() if value > 0]
        reverse = [y for y, value in values.items() if value < 0]
        origin, formula = (rate.id,), rate.formula
        if reverse and not forward:
            yield self._flux(origin, "whole", change, law, reverse, -1, ("minus", formula))
        elif forward and not reverse:
            yield self._flux(origin, "whole", change, law, forward, 1, formula)
        elif not forward:
            self.switched_off += law.values()
        elif is_one_way and not self._are_positive([*forward, *reverse]):
            # The terms of V·(1 − x)/(K + 1 − x) say nothing about its sign, so the model decides.
            whole = self._flux(origin, "whole", change, law, forward + reverse, 1, formula)
            yield whole._replace(kinetic_complexes=None)
        else:
            rest = {y: c for y, c in law.items() if values[y] >= 0}
            yield self._flux(origin, "forward", change, rest, forward, 1)
            yield self._flux(origin, "reverse", change, {y: law[y] for y in reverse}, reverse, -1)

    def terms(self, rules: list[Rate]) -> Iterator[Flux]:
        """Yield one flux for each term, however many of the rate rules have it."""
        columns: dict[tuple[Complex, Product], dict[str, fmpq]] = {}
        for rule in rules:
            for monomial, coefficient in self._law(rule).items():
                for product, n in coefficient.items():
                    columns.setdefault((monomial, product), {})[rule.id] = n
        for (monomial, product), column in columns.items():
            if not (value := evaluate({product: ONE}, self._kinetics.symbols)):
                self.switched_off.append({product: ONE})
                continue
            change, x = primitive(column), next(iter(column))
            law = {monomial: {product: column[x] / change[x]}}
            yield self._flux(tuple(column), "term", change, law, [monomial], 1 if value > 0 else -1)

    def _law(self, rate: Rate) -> Expanded:
        """Return a law without its terms in dropped variables, which are zero or cancel."""
        assert rate.expanded is not None
        if not self._gone:
            return rate.expanded
        return {y: c for y, c in rate.expanded.items() if self._gone.isdisjoint(dict(y))}

    def _are_positive(self, monomials: list[Complex]) -> bool:
        return not any(name in self._doubtful for y in monomials for name, _ in y)

    def _flux(
        self,
        origin: tuple[str, ...],
        part: Literal["whole", "forward", "reverse", "term"],
        change: Vector,
        law: Expanded,
        monomials: list[Complex],
        sign: int,
        formula: "Formula | None" = None,
    ) -> Flux:
        """Return the flux of `sign` times this law, which has these monomials that are not zero."""
        if sign < 0:
            change, law = scaled(change, -1), {y: scaled(c, -1) for y, c in law.items()}
        stand_ins = self._kinetics.stand_ins
        factors = least_powers(monomials) if monomials[1:] else monomials[0]
        reactant = {x: n for x, n in factors if n > 0 and x not in stand_ins}
        for x, n in change.items():
            if -n > reactant.get(x, 0):
                reactant[x] = -n
        is_plain = not any(name in stand_ins for y in monomials for name, _ in y)
        kinetic = tuple(sorted(monomials, key=complex_order)) if is_plain else None
        is_positive = self._are_positive(monomials)
        return Flux(
            origin, part, change, law, formula, kinetic, make_complex(reactant), is_positive
        )


def _with_stand_ins(kinetics: Kinetics, variables: Collection[str]) -> set[str]:
    """Return these variables, and the stand-ins that read one."""
    reads = (
        (name, x)
        for name, part in kinetics.stand_ins.items()
        for argument in part.arguments
        for monomial in argument
        for x, _ in monomial
    )
    return with_readers(variables, reads) if variables else set()
