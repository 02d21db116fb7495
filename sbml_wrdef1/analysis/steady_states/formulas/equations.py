"""Each dx/dt as a sum of monomials, in which every parameter is a positive factor."""

from collections.abc import Collection
from math import prod

from flint import fmpq

from ....algebra.effort import Effort
from ....algebra.linear import ONE
from ....algebra.polynomials import monomial_power, multiply_monomials, number_power
from ....crn.complexes import Complex, Number, add_multiple, transposed
from ....crn.formula import Formula
from ....crn.kinetics import Expanded, Kinetics
from ...equations.denominators import stand_ins
from ...equations.parameter_range import ParameterRange, UnreadableError
from ...equations.positive_factors import doubtful_factors
from ...structure.conservation import conservation_laws
from .subexpressions import SUM, Definition, Subexpressions, Sum, names_in

_NOT_AUTONOMOUS = ("time", "delay")


class SymbolicEquations:
    """The equations for all parameter values with the current signs, with some variables at zero.

    Raises `UnreadableError` if a rate is not multiplied out, reads time, or divides by zero.
    """

    def __init__(self, kinetics: Kinetics, absent: Collection[str], effort: Effort) -> None:
        self.kinetics, self.absent = kinetics, absent
        self.names = Subexpressions([x for x in kinetics.variables if x not in absent], effort)
        self._values = ParameterRange(kinetics, effort, all_values=True)
        changes = (n for rate in kinetics.rates for n in rate.change.values())
        if kinetics.terms is None or any(map(self._values.is_rounded, changes)):
            raise UnreadableError
        self._meanings: dict[str, tuple[fmpq, Complex] | None] = dict.fromkeys(absent)
        """The term that each stand-in or absent variable is, or None if it is zero."""
        for name in stand_ins(kinetics):
            self._meanings[name] = self._meaning(name)
        self.is_defined = not self.names.doubtful and not doubtful_factors(kinetics)
        """Whether the laws have a value at every positive point."""
        rows = transposed(kinetics.terms.items())
        self.rows = {x: self._sum(rows.get(x, {})) for x in (*self.names.variables, *absent)}

    @property
    def assumptions(self) -> tuple[Formula, ...]:
        return tuple(dict.fromkeys([*self.kinetics.preconditions, *self._values.conditions()]))

    def totals(self) -> list[Sum]:
        """Return an equation for each sum that all values conserve, with a name for its total."""
        vectors = list(transposed(self.rows.items()).values())
        equations: list[Sum] = []
        for k, law in enumerate(conservation_laws(self.names.variables, vectors)):
            equation: dict[Complex, fmpq] = {((x, 1),): n for x, n in law.items()}
            # Where the weights differ in sign, the total is the difference of two positive ones.
            for side in sorted({ONE if n > 0 else -ONE for n in law.values()}):
                equation[((f"#total {k} {side}", 1),)] = -side
            equations.append(equation)
        return equations

    def is_nonzero(self, total: Sum) -> bool:
        """Tell whether a sum has exact constants only, and is not zero at their current values."""
        values = {key: s.value for key, s in self.kinetics.symbols.items() if not s.rounded}

        def value(total: Sum) -> fmpq:
            if not all(isinstance(n, int) for monomial in total for _, n in monomial):
                raise KeyError
            terms = (prod([values[x] ** int(k) for x, k in y], start=n) for y, n in total.items())
            return sum(terms, fmpq(0))

        try:
            for name in self.names.within(names_in([total])):
                operator, arguments = self.names.definitions[name]
                if operator == SUM:
                    values[name] = value(arguments[0])
            return bool(value(total))
        except (KeyError, ZeroDivisionError):
            return False

    def _meaning(self, stand_in: str) -> tuple[fmpq, Complex] | None:
        operator, given = self.kinetics.stand_ins[stand_in]
        if operator in _NOT_AUTONOMOUS:
            raise UnreadableError
        names, arguments = self.names, tuple(map(self._sum, given))
        if operator == "sum":
            return names.factored(arguments[0]) if arguments[0] else None
        if operator == "power" and not arguments[0] and names.sign(arguments[1]) > 0:
            return None
        is_positive = operator == "exp" or (operator == "power" and names.sign(arguments[0]) > 0)
        return ONE, ((names.named(Definition(operator, arguments), is_positive=is_positive), 1),)

    def _sum(self, expanded: Expanded) -> Sum:
        total: dict[Complex, fmpq] = {}
        for monomial, coefficient in expanded.items():
            parts = self._values.split(coefficient)
            if parts and (term := self._term(monomial)):
                for product, n in parts.items():
                    sizes = tuple(sorted([(self._size(symbol), k) for symbol, k in product]))
                    add_multiple(total, n, {multiply_monomials(term[1], sizes): term[0]})
        return total

    def _term(self, monomial: Complex) -> tuple[fmpq, Complex] | None:
        own: list[tuple[str, Number]] = [p for p in monomial if p[0] not in self._meanings]
        multiplier, product, is_zero = ONE, tuple(own), False
        for name, n in monomial:
            meaning = self._meanings.get(name, (ONE, ()))
            if self._values.is_rounded(n) or (meaning is None and n < 0):
                raise UnreadableError
            if meaning is None:
                is_zero = True
            elif name in self._meanings:
                multiplier *= number_power(meaning[0], int(n))
                product = multiply_monomials(product, monomial_power(meaning[1], n))
        return None if is_zero else (multiplier, product)

    def _size(self, symbol: str) -> str:
        """Return a name for the absolute value of a constant."""
        if self.kinetics.symbols[symbol].value > 0:
            return symbol
        return self.names.named(Definition(SUM, ({((symbol, 1),): -ONE},)), is_positive=True)
