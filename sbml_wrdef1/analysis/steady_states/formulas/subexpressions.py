"""Names for sums, functions and solved variables, so that formulas need not be multiplied out.

A monomial here has variables, parameters and such names as its factors.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import reduce
from typing import NamedTuple, TypeAlias

from flint import fmpq

from ....algebra.effort import Effort
from ....algebra.linear import ONE
from ....algebra.polynomials import monomial_power, multiply_monomials
from ....crn.complexes import Complex, Number, make_complex

Sum: TypeAlias = Mapping[Complex, fmpq]
"""The non-zero multiplier of each monomial."""

SUM = "sum"


class Definition(NamedTuple):
    """`sum` with one argument, or a function under its MathML name."""

    operator: str
    arguments: tuple[Sum, ...]

    def names(self) -> Iterator[str]:
        return names_in(self.arguments)


def names_in(sums: Iterable[Sum]) -> Iterator[str]:
    """Return the factors in these sums, with repeats."""
    return (name for total in sums for monomial in total for name, _ in monomial)


class Subexpressions:
    """What each name stands for, and which unsolved variables it reads.

    A set of variables is a whole number, with one bit for each.
    """

    def __init__(self, variables: Sequence[str], effort: Effort) -> None:
        self.variables, self.effort = variables, effort
        self.bits = {x: 1 << i for i, x in enumerate(variables)}
        self.definitions: dict[str, Definition] = {}
        self.doubtful: set[str] = set()
        """The names that may be zero or negative. All others are positive."""
        self.hidden = 0
        """The variables that occur inside some name."""
        self._solved = 0
        self._reads = dict(self.bits)
        self._by_content: dict[object, str] = {}

    def is_unsolved(self, name: str) -> bool:
        return name in self.bits and name not in self.definitions

    def reads(self, name: str) -> int:
        """Return the unsolved variables on which a name depends."""
        found, seen = self._reads.get(name, 0), 0
        while pending := found & self._solved & ~seen:
            seen |= (bit := pending & -pending)
            found |= self._reads[self.variables[bit.bit_length() - 1]]
        if seen:
            self._reads[name] = found = found & ~seen
        return found

    def reads_any(self, names: Iterable[str]) -> int:
        return reduce(int.__or__, map(self.reads, names), 0)

    def sign(self, total: Sum) -> int:
        """Return the sign that all terms certainly have, or 0."""
        signs = {n > 0 for n in total.values()}
        if len(signs) != 1 or not self.doubtful.isdisjoint(names_in([total])):
            return 0
        return 1 if signs.pop() else -1

    def named(self, definition: Definition, *, is_positive: bool) -> str:
        """Return a name for the definition: the same one whenever that is the same."""
        operator, arguments = definition
        self.effort.spend(5 + 4 * sum(map(len, arguments)))
        key = (operator, *[frozenset((y, str(n)) for y, n in a.items()) for a in arguments])
        if key not in self._by_content:
            self._by_content[key] = name = f"#{len(self._by_content):07}"
            self.definitions[name] = definition
            self._reads[name] = self.reads_any(definition.names())
            self.hidden |= self._reads[name]
            if not is_positive:
                self.doubtful.add(name)
        return self._by_content[key]

    def factored(self, total: Sum) -> tuple[fmpq, Complex]:
        """Return a non-zero sum as one term: its common factor, times a name for the rest."""
        if len(total) == 1:
            [(monomial, n)] = total.items()
            return n, monomial
        common = self._common_factor(total)
        unit = reduce(fmpq.gcd, total.values())
        if unit.height_bits() > 4 or max([abs(n / unit) for n in total.values()]) > 99:
            unit = ONE  # Decimals read better as they are.
        unit *= self.sign(total) or 1
        divisor = monomial_power(common, -1)
        rest = {multiply_monomials(y, divisor): n / unit for y, n in total.items()}
        name = self.named(Definition(SUM, (rest,)), is_positive=self.sign(rest) > 0)
        return unit, multiply_monomials(common, ((name, 1),))

    def solve(self, x: str, n: fmpq, monomial: Complex) -> None:
        """Record that x = n · monomial, which must not depend on x."""
        self.definitions[x] = definition = Definition(SUM, ({monomial: n},))
        self._reads[x] = self.reads_any(definition.names())
        self._solved |= self.bits[x]
        if self.hidden & self.bits[x]:
            self.hidden |= self._reads[x]

    def within(self, names: Iterable[str]) -> list[str]:
        """Return the defined names among these or inside them, each after those inside it."""
        found: list[str] = []
        seen: set[str] = set()
        pending = [("", iter(names))]
        while pending:
            outer, inner = pending[-1]
            name = next((x for x in inner if x in self.definitions and x not in seen), None)
            if name is None:
                found.append(outer)
                pending.pop()
            else:
                seen.add(name)
                pending.append((name, self.definitions[name].names()))
        return found[:-1]

    def _common_factor(self, total: Sum) -> Complex:
        """Return what to take out of a sum. Fractions are not brought to a longer denominator."""
        terms = [dict(monomial) for monomial in total]
        common: dict[str, Number] = {}
        for name in set(names_in([total])):
            exponents = [term.get(name, 0) for term in terms]
            common[name] = min(exponents)
            if common[name] < 0 and name in self.definitions:
                common[name] = min(max(exponents), 0)
        return make_complex(common)
