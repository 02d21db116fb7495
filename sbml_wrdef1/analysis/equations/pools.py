"""Divisors such as K + T − X, which are positive sums once u = T − X is one more variable.

Such a pool u is a form that the modeller left out, such as an inactive enzyme. The equations stay
the same functions; but what is proved from them holds only in the region where each u is positive.
"""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import cached_property

from flint import fmpq

from ...algebra.effort import Effort
from ...algebra.linear import ONE, scaled
from ...algebra.polynomials import Polynomial, Term, by_monomial, multiply
from ...algebra.stand_ins import names_in
from ...crn.complexes import Complex, Number, transposed
from ...crn.conservation import CompatibilityClass
from ...crn.kinetics import Expanded, Kinetics, StandIn
from ...crn.parameters import Coefficient, evaluate, inverse
from ...crn.sign_proofs import POOL, PositiveTerms
from ..structure.conservation import compatibility_class
from .pool_substitution import collected, factors, substituted


def with_pools(terms: PositiveTerms, effort: Effort) -> Kinetics | None:
    """Return the kinetics with a stand-in for each pool, or None if no divisor needs one."""
    kinetics = terms.kinetics
    changing = (name for u in terms.unknowns if u.kind == "added half" for name, _ in u.factor)
    pools, stand_ins = _Pools(kinetics, effort), dict(kinetics.stand_ins)
    for name in kinetics.stand_ins_within(changing):
        operator, arguments = stand_ins[name]
        if operator in ("sum", "power"):
            stand_ins[name] = StandIn(operator, (pools.one_signed(name), *arguments[1:]))
    if not pools.values:
        return None
    rewritten = transposed((x, pools.shortened(row)) for x, row in pools.equations.items())
    new = {name: StandIn(POOL, (by_monomial(u),)) for name, u in pools.values.items()}
    return replace(kinetics, terms=rewritten, stand_ins=new | stand_ins)


class _Pools:
    def __init__(self, kinetics: Kinetics, effort: Effort) -> None:
        self.values: dict[str, Polynomial] = {}
        self._kinetics, self._effort = kinetics, effort
        self._variables = set(kinetics.variables)

    @cached_property
    def equations(self) -> Mapping[str, Expanded]:
        return transposed((self._kinetics.terms or {}).items())

    def one_signed(self, name: str) -> Expanded:
        """Return a stand-in's first argument, with the pools that give all its terms one sign."""
        original = self._kinetics.stand_ins[name].arguments[0]
        total, new = _polynomial(original), dict[str, Polynomial]()
        for value in self._candidates(name, total) if self._minority(total) else ():
            known = self.values | new
            pool = next((u for u in known if known[u] == value), f"#pool {len(known):05}")
            forms = [
                rewrite(total, pool, value, self._effort) for rewrite in (collected, substituted)
            ]
            if self._minority(best := min(forms, key=self._minority)) < self._minority(total):
                total, new[pool] = best, value
            if not self._minority(total):
                self.values |= new
                return by_monomial(total)
        return original

    def shortened(self, equation: Expanded) -> Expanded:
        total: dict[Term, fmpq] = {}
        for common, part in self._by_stand_ins(equation).items():
            for pool, value in self.values.items():
                part = collected(part, pool, value, self._effort)
                if common and len(part) > 1:
                    other = substituted(part, pool, value, self._effort)
                    part = min(part, other, key=len)
            total |= multiply([part, {(common, ()): ONE}], self._effort)
        return by_monomial(total)

    def _candidates(self, name: str, total: Polynomial) -> Iterator[Polynomial]:
        """Yield the factors of what the stand-in multiplies, the pools so far, and the sum."""
        for equation in self.equations.values():
            own = {y: c for y, c in equation.items() if name in dict(y)}
            for part in self._by_stand_ins(own).values():
                for factor in factors(part, self._effort):
                    yield from self._oriented(factor)
        yield from list(self.values.values())
        if all(sum([abs(fmpq(n)) for x, n in y if x in self._variables]) <= 1 for y, _ in total):
            yield from self._oriented(total)

    def _oriented(self, value: Polynomial) -> Iterator[Polynomial]:
        """Yield each of ±value, scaled in a fixed way, that is not negative at the start."""
        names = set(names_in([value]))
        if not names or not names <= self._variables or not self._minority(value):
            return
        monomial, product = min((term for term in value if term[0]), key=_order)
        if all(self._kinetics.symbols[s].value for s, _ in product):
            unit: Polynomial = {((), inverse(product)): 1 / value[monomial, product]}
            value = multiply([value, unit], self._effort)
            value = {term: value[term] for term in sorted(value, key=_order)}
            start = self._at_start(value)
            yield from (scaled(value, s) for s in (-1, 1) if start is None or s * start >= 0)

    @cached_property
    def _own_class(self) -> CompatibilityClass:
        return compatibility_class(self._kinetics)

    def _at_start(self, value: Polynomial) -> fmpq | None:
        """Return the value at the initial state, or None if that cannot be computed exactly."""
        total = fmpq(0)
        for (monomial, product), term in value.items():
            for x, n in (*monomial, *product):
                symbol = self._kinetics.symbols.get(x)
                number = symbol.value if symbol else self._own_class.initial_amounts[x]
                if not isinstance(number, fmpq) or not isinstance(n, int) or (n < 0 and not number):
                    return None
                term *= number**n
            total += term
        return total

    def _minority(self, polynomial: Polynomial) -> int:
        """Count the terms that have the rarer sign."""
        values = [evaluate({p: n}, self._kinetics.symbols) for (_, p), n in polynomial.items()]
        return min(sum([value > 0 for value in values]), sum([value < 0 for value in values]))

    def _by_stand_ins(self, equation: Expanded) -> dict[Complex, Polynomial]:
        """Return the polynomial that multiplies each product of stand-ins."""
        parts: dict[Complex, dict[Complex, Coefficient]] = {}
        for y, coefficient in equation.items():
            common = tuple([power for power in y if power[0] not in self._variables])
            parts.setdefault(common, {})[tuple([p for p in y if p not in common])] = coefficient
        return {common: _polynomial(part) for common, part in parts.items()}


def _polynomial(expanded: Expanded) -> Polynomial:
    return {(y, p): n for y, c in expanded.items() for p, n in c.items()}


def _order(term: Term) -> list[tuple[str, Number]]:
    return sorted(term[0] + term[1])
