"""Two systems of rational functions, compared equation by equation.

Equal terms cancel first, which settles two models with the same laws. For what is left, a point
at which it is not zero proves a difference, and a numerator of zero proves that there is none.
A function such as exp is only ever seen to cancel against itself.
"""

from collections.abc import Mapping
from math import prod
from random import Random
from typing import NamedTuple, TypeAlias

from flint import arb, ctx, fmpq

from ...algebra.effort import Effort
from ...algebra.faults import Fault
from ...algebra.functions import PRECISION
from ...algebra.polynomials import Polynomial
from ...algebra.rational_functions import as_fraction
from ...crn.comparison import Difference
from ...crn.complexes import Complex, Number, add_multiple, complex_order, make_complex
from ...crn.errors import LimitError
from ...crn.kinetics import Expanded, StandIn
from ...crn.notation import show_monomial, show_sum
from ...crn.parameters import Symbols, evaluate
from ...crn.rationals import to_fraction
from ...crn.refusals.comparison import differing_functions, divides_by_zero, no_common_denominator
from ...crn.system import Terms
from .tolerance import is_close, size_of

MAX_STEPS = 2_000_000
"""The most work for putting equations over common denominators, in products of two terms."""

_ZERO = fmpq(0)

Sum: TypeAlias = dict[Complex, fmpq]
"""The value of each monomial's coefficient. A monomial may have denominators, by their names."""


class RationalSystem(NamedTuple):
    """Equations whose monomials have variables, and the names of divisors and of functions."""

    terms: Terms
    stand_ins: Mapping[str, StandIn]
    symbols: Symbols


def rational_differences(
    a: RationalSystem, b: RationalSystem, tolerance: fmpq, effort: Effort
) -> list[Difference]:
    """Return the differing terms of the differing equations, or raise `LimitError` if undecided."""
    denominators = _Denominators(tolerance)
    sizes: dict[str, Sum] = {}
    first, second = (_Reading(system, denominators).equations(sizes) for system in (a, b))
    found = []
    for x in sorted(sizes):
        pairs = {
            y: (first.get(x, {}).get(y, _ZERO), second.get(x, {}).get(y, _ZERO)) for y in sizes[x]
        }
        gap = {
            y: p - q for y, (p, q) in pairs.items() if not is_close(p, q, tolerance, [sizes[x][y]])
        }
        if gap and denominators.has_function(gap):
            raise differing_functions(x)
        if gap and not _vanishes(x, gap, {y: sizes[x][y] for y in gap}, denominators, effort):
            found += [(x, y, pairs[y]) for y in sorted(gap, key=complex_order)]
    if not denominators.sums:  # The terms of polynomials are listed monomial by monomial.
        found.sort(key=lambda term: complex_order(term[1]))
    return [Difference(x, denominators.show(y), *map(to_fraction, ab)) for x, y, ab in found]


class _Denominators:
    """The sums that either model divides by, each once, with 1 as its leading coefficient."""

    def __init__(self, tolerance: fmpq) -> None:
        self.tolerance = tolerance
        self.sums: dict[str, Sum] = {}
        """The sums by their names. Each comes after those that it divides by."""
        self._alike: dict[frozenset[object], list[str]] = {}
        self._values: dict[str, arb] = {}
        self._functions: dict[tuple[object, ...], str] = {}

    def function(self, operator: str, arguments: list[Sum]) -> str:
        """Return the name of any other part of a law: the same only for the same arguments."""
        key = (operator, *[frozenset(argument.items()) for argument in arguments])
        return self._functions.setdefault(key, f"#function {len(self._functions)}")

    def has_function(self, sum_: Sum) -> bool:
        names = set(self._functions.values())
        sums = [sum_, *self.inside(sum_).values()] if names else []
        return any(name in names for each in sums for y in each for name, _ in y)

    def name(self, sum_: Sum) -> str:
        key = frozenset(sum_ if self.tolerance else sum_.items())
        for name in (alike := self._alike.setdefault(key, [])):
            if all(is_close(n, self.sums[name][y], self.tolerance) for y, n in sum_.items()):
                return name
        alike.append(name := f"#{len(self.sums):07}")
        self.sums[name] = sum_
        return name

    def inside(self, sum_: Sum) -> dict[str, Sum]:
        """Return the denominators of a sum, and their denominators, the outermost first."""
        found: dict[str, Sum] = {}
        pending = [sum_]
        while pending:
            for name in {name for y in pending.pop() for name, _ in y}:
                if name in self.sums and name not in found:
                    found[name] = self.sums[name]
                    pending.append(found[name])
        return dict(sorted(found.items(), reverse=True))

    def at_point(self, sum_: Sum) -> list[arb]:
        """Return the value of each term at one fixed point with positive amounts."""
        return [
            prod([self._value(name) ** _ball(n) for name, n in y], start=arb(c))
            for y, c in sum_.items()
        ]

    def _value(self, name: str) -> arb:
        if name in self.sums and name not in self._values:
            self._values[name] = sum(self.at_point(self.sums[name]), arb(0))
        elif name not in self._values:
            self._values[name] = arb(Random(name).uniform(0.5, 2))
        return self._values[name]

    def show(self, monomial: Complex) -> str:
        above = tuple([(name, n) for name, n in monomial if name not in self.sums])
        text = show_monomial(above)
        for name, n in monomial:
            if sum_ := self.sums.get(name):
                terms = [(sum_[y], self.show(y)) for y in sorted(sum_, key=complex_order)]
                text += f"/({show_sum(terms)})" + ("" if n == -1 else f"^{-n}")
        return text


class _Reading:
    """One model's equations at its current values, over the shared denominators."""

    def __init__(self, system: RationalSystem, denominators: _Denominators) -> None:
        self._system, self._denominators = system, denominators
        self._known: dict[str, tuple[str, fmpq]] = {}

    def equations(self, sizes: dict[str, Sum]) -> dict[str, Sum]:
        """Return each right-hand side, and note each coefficient's largest size in `sizes`."""
        symbols = self._system.symbols
        equations: dict[str, Sum] = {}
        for monomial, row in self._system.terms.items():
            y, factor = self._monomial(monomial)
            for x, coefficient in row.items():
                add_multiple(
                    equations.setdefault(x, {}), factor, {y: evaluate(coefficient, symbols)}
                )
                size = abs(factor) * size_of(coefficient, symbols)
                largest = sizes.setdefault(x, {})
                largest[y] = max(size, largest.get(y, _ZERO))
        return equations

    def _monomial(self, monomial: Complex) -> tuple[Complex, fmpq]:
        exponents: dict[str, Number] = {}
        factor = fmpq(1)
        for name, n in monomial:
            stand_in = self._system.stand_ins.get(name)
            if stand_in and stand_in.operator != "sum":
                name = self._function(name)
            elif stand_in:
                name, leading = self._denominator(name)
                factor *= leading ** int(n)
            exponents[name] = exponents.get(name, 0) + n
        return make_complex(exponents), factor

    def _function(self, name: str) -> str:
        if name not in self._known:
            operator, arguments = self._system.stand_ins[name]
            shared = self._denominators.function(operator, list(map(self._sum, arguments)))
            self._known[name] = shared, fmpq(1)
        return self._known[name][0]

    def _denominator(self, name: str) -> tuple[str, fmpq]:
        """Return the name that both models give a sum, and the factor that was taken out of it."""
        if name not in self._known:
            (expanded,) = self._system.stand_ins[name].arguments
            sum_ = self._sum(expanded)
            if not sum_:
                raise divides_by_zero()
            leading = sum_[max(sum_, key=complex_order)]
            monic = {y: n / leading for y, n in sum_.items()}
            self._known[name] = self._denominators.name(monic), leading
        return self._known[name]

    def _sum(self, expanded: Expanded) -> Sum:
        total: Sum = {}
        for monomial, coefficient in expanded.items():
            if value := evaluate(coefficient, self._system.symbols):
                y, factor = self._monomial(monomial)
                add_multiple(total, factor, {y: value})
        return total


def _vanishes(x: str, gap: Sum, sizes: Sum, denominators: _Denominators, effort: Effort) -> bool:
    """Whether the difference of two equations is zero, within the tolerance."""
    tolerance, sums = denominators.tolerance, denominators.inside(gap)
    if not sums:
        return False
    with ctx.workprec(PRECISION):
        size = sum(map(abs, denominators.at_point(sizes)), arb(0))
        is_apart = abs(sum(denominators.at_point(gap), arb(0))) > arb(tolerance) * size
    if is_apart and not tolerance:
        return False
    try:
        numerator = _numerator(gap, sums, effort)
        if not numerator or not tolerance:
            return not numerator
        absolute = {name: {y: abs(n) for y, n in sum_.items()} for name, sum_ in sums.items()}
        bounds = _numerator(sizes, absolute, effort)
    except (Fault, LimitError) as error:
        if is_apart:
            return False
        raise no_common_denominator(x, error) from error
    return all(abs(n) <= tolerance * bounds.get(term, 0) for term, n in numerator.items())


def _numerator(sum_: Sum, sums: Mapping[str, Sum], effort: Effort) -> Polynomial:
    polynomials = {name: _polynomial(inner) for name, inner in sums.items()}
    return as_fraction(_polynomial(sum_), polynomials, effort)[0]


def _polynomial(sum_: Sum) -> Polynomial:
    return {(y, ()): n for y, n in sum_.items()}


def _ball(n: Number) -> int | arb:
    return n if isinstance(n, int) else arb(n)
