"""Divisors such as K + T − X, which are positive sums once u = T − X is one more variable.

Such a pool u is a form that the modeller left out, such as an inactive enzyme. The equations stay
the same functions; but what is proved from them holds only in the region where each u is positive.
"""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import cached_property
from math import prod

from flint import fmpq

from ...algebra.effort import Effort
from ...algebra.linear import ONE
from ...crn.complexes import Complex
from ...crn.conservation import CompatibilityClass
from ...crn.kinetics import Expanded, Kinetics, StandIn
from ...crn.parameters import Coefficient, Product
from ...crn.sign_proofs import POOL, PositiveTerms
from ..structure.conservation import compatibility_class
from .pool_substitution import Flat, collected, factors, substituted, times


def with_pools(terms: PositiveTerms, effort: Effort) -> Kinetics | None:
    """The kinetics with a stand-in for each pool, or None if no divisor or base needs one."""
    kinetics = terms.kinetics
    changing = {name for u in terms.unknowns if u.kind == "added half" for name, _ in u.factor}
    for name, (_, arguments) in reversed(list(kinetics.stand_ins.items())):
        if name in changing:
            changing.update(x for argument in arguments for y in argument for x, _ in y)
    pools = _Pools(kinetics, effort)
    stand_ins = dict(kinetics.stand_ins)
    for name, (operator, arguments) in kinetics.stand_ins.items():
        if name in changing and operator in ("sum", "power"):
            stand_ins[name] = StandIn(operator, (pools.one_signed(name), *arguments[1:]))
    if not pools.values:
        return None
    rewritten: dict[Complex, dict[str, Coefficient]] = {}
    for x, equation in pools.equations.items():
        for monomial, coefficient in pools.shortened(equation).items():
            rewritten.setdefault(monomial, {})[x] = coefficient
    new = {name: StandIn(POOL, (pools.expanded(u),)) for name, u in pools.values.items()}
    return replace(kinetics, terms=rewritten, stand_ins=new | stand_ins)


class _Pools:
    def __init__(self, kinetics: Kinetics, effort: Effort) -> None:
        self.values: dict[str, Flat] = {}
        self._kinetics, self._effort = kinetics, effort
        self._variables = set(kinetics.variables)

    @cached_property
    def equations(self) -> Mapping[str, Expanded]:
        equations: dict[str, dict[Complex, Coefficient]] = {}
        for monomial, row in (self._kinetics.terms or {}).items():
            for x, coefficient in row.items():
                equations.setdefault(x, {})[monomial] = coefficient
        return equations

    def one_signed(self, name: str) -> Expanded:
        """The first argument of a stand-in, with the pools that give all its terms one sign."""
        original = self._kinetics.stand_ins[name].arguments[0]
        total, new = _flat(original), dict[str, Flat]()
        for value in self._candidates(name, total) if self._minority(total) else ():
            known = self.values | new
            pool = next((u for u in known if known[u] == value), f"#pool {len(known):05}")
            forms = [
                rewrite(total, pool, value, self._variables, self._effort)
                for rewrite in (collected, substituted)
            ]
            if self._minority(best := min(forms, key=self._minority)) < self._minority(total):
                total, new[pool] = best, value
            if not self._minority(total):
                self.values |= new
                return self.expanded(total)
        return original

    def shortened(self, equation: Expanded) -> Expanded:
        total: dict[Complex, fmpq] = {}
        for common, part in self._by_stand_ins(equation).items():
            for pool, value in self.values.items():
                part = collected(part, pool, value, self._variables, self._effort)
                if common and len(part) > 1:
                    other = substituted(part, pool, value, self._variables, self._effort)
                    part = min(part, other, key=len)
            total |= times(part, {common: ONE})
        return self.expanded(total)

    def expanded(self, polynomial: Flat) -> Expanded:
        symbols = self._kinetics.symbols
        found: dict[Complex, dict[Product, fmpq]] = {}
        for y, n in polynomial.items():
            product = tuple([(s, int(k)) for s, k in y if s in symbols])
            found.setdefault(tuple([power for power in y if power[0] not in symbols]), {})[
                product
            ] = n
        return found

    def _candidates(self, name: str, total: Flat) -> Iterator[Flat]:
        """The factors of what the stand-in multiplies, the pools so far, and the sum itself."""
        for equation in self.equations.values():
            self._effort.spend(len(equation))
            own = {y: c for y, c in equation.items() if name in dict(y)}
            for part in self._by_stand_ins(own).values():
                for factor in factors(part, self._effort):
                    yield from self._oriented(factor)
        yield from list(self.values.values())
        if all(sum([abs(fmpq(n)) for x, n in y if x in self._variables]) <= 1 for y in total):
            yield from self._oriented(total)

    def _oriented(self, value: Flat) -> Iterator[Flat]:
        """Of ±value, scaled in one fixed way, those that are not negative at the initial state."""
        names = {x for y in value for x, _ in y}
        if names & self._kinetics.stand_ins.keys() or not self._minority(value):
            return
        self._effort.spend(20 * len(value))
        if lead := min([y for y in value if any(x in self._variables for x, _ in y)], default=None):
            inverse = tuple([(s, -n) for s, n in lead if s not in self._variables])
            if all(self._kinetics.symbols[s].value for s, _ in inverse):
                scaled = dict(sorted(times(value, {inverse: 1 / value[lead]}).items()))
                start = self._at_start(scaled)
                for sign in (-1, 1):
                    if start is None or sign * start >= 0:
                        yield {y: sign * n for y, n in scaled.items()}

    @cached_property
    def _own_class(self) -> CompatibilityClass:
        return compatibility_class(self._kinetics)

    def _at_start(self, value: Flat) -> fmpq | None:
        """None if that cannot be computed exactly."""
        total = fmpq(0)
        for y, term in value.items():
            for x, n in y:
                symbol = self._kinetics.symbols.get(x)
                number = symbol.value if symbol else self._own_class.initial_amounts[x]
                if not isinstance(number, fmpq) or not isinstance(n, int) or (n < 0 and not number):
                    return None
                term *= number**n
            total += term
        return total

    def _minority(self, polynomial: Flat) -> int:
        """How many terms have the rarer sign."""
        symbols = self._kinetics.symbols
        self._effort.spend(5 * len(polynomial))
        values = [
            prod((symbols[s].value ** int(k) for s, k in y if s in symbols), start=n)
            for y, n in polynomial.items()
        ]
        return min(sum([value > 0 for value in values]), sum([value < 0 for value in values]))

    def _by_stand_ins(self, equation: Expanded) -> dict[Complex, Flat]:
        """The polynomial that multiplies each product of stand-ins."""
        parts: dict[Complex, dict[Complex, Coefficient]] = {}
        for y, coefficient in equation.items():
            self._effort.spend(8 * len(coefficient))
            common = tuple([power for power in y if power[0] not in self._variables])
            parts.setdefault(common, {})[tuple([p for p in y if p not in common])] = coefficient
        return {common: _flat(part) for common, part in parts.items()}


def _flat(expanded: Expanded) -> Flat:
    return {tuple(sorted(y + p)): n for y, c in expanded.items() for p, n in c.items()}
