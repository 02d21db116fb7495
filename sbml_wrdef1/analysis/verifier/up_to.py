"""Check a scaling and a denominator: dx_i/dt = c_i · (mass action)_i / D(x), with c > 0, D > 0.

Polynomial equations are compared term by term. Rational ones are evaluated at seeded random points
modulo a prime of 255 bits, where two that differ agree only by a chance far below 2^-100.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from math import lcm
from random import Random

from flint import fmpq

from ...crn.complexes import Complex, Number, Vector
from ...crn.equivalence import Denominator, Factor
from ...crn.kinetics import Kinetics
from ...crn.model import Model
from ...crn.parameters import Coefficient, Symbols, evaluate
from ...crn.results import Realization
from .checks import require
from .realization import net_vectors_of

_PRIME = 2**255 - 19


def confirm_equivalence(model: Model, realization: Realization) -> None:
    """Raise VerificationError unless the reactions, so scaled and divided, give the equations."""
    symbols, scaling = realization.system_in(model).symbols, realization.scaling
    factors = scaling.factors if scaling else {}
    require(all(c > 0 for c in factors.values()), "every factor is positive")
    if scaling and scaling.formulas is not None:
        values = {x: evaluate(formula, symbols) for x, formula in scaling.formulas.items()}
        require(values == factors, "the formulas give the factors")
    scaled = {
        y: {x: factors.get(x, 1) * n for x, n in vector.items()}
        for y, vector in net_vectors_of(realization.rates).items()
    }
    confirm_cleared(model, scaled, realization.denominator, symbols)


def confirm_cleared(
    model: Model,
    net_vectors: Mapping[Complex, Vector],
    denominator: Denominator | None,
    symbols: Symbols,
) -> None:
    """Raise VerificationError unless W x^Y / D gives the model's equations, and D is positive."""
    claim = "the scaled reactions, over the denominator, give the model's equations"
    if model.system and not denominator:
        require(net_vectors == model.system.net_vectors, claim)
        return
    factors = denominator.factors if denominator else ()
    for factor in factors:
        _confirm_positive(factor, symbols)
    kinetics = model.kinetics
    assert kinetics and kinetics.terms is not None
    sums = (y for stand_in in kinetics.stand_ins.values() for a in stand_in.arguments for y in a)
    monomials = [*kinetics.terms, *sums, *net_vectors, *(y for f in factors for y in f.terms)]
    point = _Point(kinetics, monomials)
    below = 1
    for factor in factors:
        below = below * pow(point.total(factor.terms.items()), factor.power, _PRIME) % _PRIME
    gaps: dict[str, int] = defaultdict(int)
    for y, row in kinetics.terms.items():
        for x, coefficient in row.items():
            gaps[x] += below * point.total([(y, evaluate(coefficient, kinetics.symbols))])
    for y, vector in net_vectors.items():
        value = point.monomial(y)
        for x, n in vector.items():
            gaps[x] -= value * _residue(n)
    require(below and not any(gap % _PRIME for gap in gaps.values()), claim)


def _confirm_positive(factor: Factor, symbols: Symbols) -> None:
    """Require that the factor is positive at 1, and divides a sum of positive terms.

    Such a divisor has no positive zero, so it keeps its sign.
    """
    product: dict[frozenset[tuple[str, Number]], fmpq] = defaultdict(fmpq)
    for y, n in factor.terms.items():
        for z, m in (factor.multiplier or {(): fmpq(1)}).items():
            exponents = {x: dict(y).get(x, 0) + fmpq(dict(z).get(x, 0)) for x, _ in (*y, *z)}
            product[frozenset(pair for pair in exponents.items() if pair[1])] += n * m
    require(
        any(product.values()) and min(product.values()) >= 0 and sum(factor.terms.values()) > 0,
        "the denominator is positive",
    )
    if factor.formulas is not None:
        values = {y: n for y, c in factor.formulas.items() if (n := evaluate(c, symbols))}
        require(values == factor.terms, "the formulas give the denominator")


class _Point:
    """A random point modulo the prime, chosen so that each fractional power has a value."""

    def __init__(self, kinetics: Kinetics, monomials: Iterable[Complex]) -> None:
        self._kinetics = kinetics
        self._degrees: dict[str, int] = defaultdict(lambda: 1)
        for x, n in {pair for y in monomials for pair in y}:
            self._degrees[x] = lcm(self._degrees[x], int(n.denominator))
        random = Random(0)
        self._roots = {x: random.randrange(2, _PRIME) for x in kinetics.variables}
        self._powers: dict[tuple[str, Number], int] = {}

    def total(self, terms: Iterable[tuple[Complex, fmpq]]) -> int:
        values = [_residue(n) * self.monomial(y) for y, n in terms if n]
        return sum(values) % _PRIME

    def monomial(self, monomial: Complex) -> int:
        value = 1
        for x, n in monomial:
            if (x, n) not in self._powers:
                self._powers[x, n] = pow(self._root(x), int(n * self._degrees[x]), _PRIME)
            value = value * self._powers[x, n] % _PRIME
        return value

    def _root(self, name: str) -> int:
        if name not in self._roots:
            operator, arguments = self._kinetics.stand_ins.get(name, ("", ()))
            require(operator == "sum" and self._degrees[name] == 1, "the equations are rational")
            self._roots[name] = self._sum(arguments[0])
        return self._roots[name]

    def _sum(self, terms: Mapping[Complex, Coefficient]) -> int:
        return self.total((y, evaluate(c, self._kinetics.symbols)) for y, c in terms.items())


def _residue(number: fmpq) -> int:
    return int(number.p) * pow(int(number.q), -1, _PRIME) % _PRIME
