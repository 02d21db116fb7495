"""The faces of a compatibility class that can hold a steady state.

A face is the set of states at which some variables are zero and the others positive. At a steady
state each equation has a gain and a loss, or neither, and so has each conservation law with its
total. For mass action the zeros are then a siphon, but most siphons fail this test.
"""

from collections.abc import Iterable, Iterator, Mapping
from functools import reduce
from operator import and_
from typing import NamedTuple, TypeVar

from ....algebra.effort import Effort
from ....crn.complexes import Complex
from ....crn.conservation import CompatibilityClass, ConservedSum
from ....crn.kinetics import Expanded, Kinetics
from ....crn.parameters import Coefficient, evaluate
from ...equations.positive_factors import doubtful_factors, term_sign

_Key = TypeVar("_Key")

_ZERO_AT_ZERO = ("sum", "abs", "sin", "tan", "sinh", "tanh", "arcsin", "arctan", "arcsinh")


class Factors(NamedTuple):
    """When a product vanishes. A set of variables is the bits of an integer."""

    needs: int = 0
    """It is zero, or undefined, if one of these variables is zero."""
    suffice: int = 0
    """It keeps its sign if all these variables are positive."""


class _Term(NamedTuple):
    sign: int
    """Zero if it may be either."""
    needs: int
    suffice: int


class Monomials:
    """The monomials of some kinetics, with the variables that switch each of them off."""

    def __init__(self, kinetics: Kinetics) -> None:
        self._symbols = kinetics.symbols
        self.bits = {x: 1 << i for i, x in enumerate(kinetics.variables)}
        self._known = {x: Factors(bit, bit) for x, bit in self.bits.items()}
        # A term that a zero switches off may read a variable that is left out.
        self._known |= dict.fromkeys([*kinetics.left_out, *kinetics.fixed], Factors())
        self._hazards = dict.fromkeys(self._known, 0)
        """For each factor, the variables at whose zero something inside it may be infinite."""
        for name, (operator, arguments) in kinetics.stand_ins.items():
            monomials = [y for argument in arguments for y in self.present(argument)]
            self._hazards[name] = _union(map(self._hazard, monomials))
            self._known[name] = own = self._of_stand_in(operator, arguments, self._hazards[name])
            if operator == "power" and not own.needs:
                self._hazards[name] = own.suffice

    def present(self, coefficients: Mapping[_Key, Coefficient]) -> dict[_Key, Coefficient]:
        """Return the coefficients that are not known to be zero at the current values."""
        signs = {key: term_sign((), c, self._symbols, ()) for key, c in coefficients.items()}
        return {key: c for key, c in coefficients.items() if signs[key] != 0}

    def factors(self, monomial: Complex) -> Factors:
        needs = _union(self._known[x].needs for x, n in monomial if n > 0)
        return Factors(needs, _union(self._known[x].suffice for x, _ in monomial))

    def _hazard(self, monomial: Complex) -> int:
        return _union(self._known[x].suffice if n < 0 else self._hazards[x] for x, n in monomial)

    def _of_stand_in(self, operator: str, arguments: tuple[Expanded, ...], hazards: int) -> Factors:
        if operator == "exp" or not arguments:
            return Factors(0, hazards)
        terms = [self.factors(y) for y in self.present(arguments[0])]
        needs = reduce(and_, [term.needs for term in terms]) if terms else 0
        if operator == "power":
            exponent = arguments[1]
            is_constant = list(self.present(exponent)) == [()]
            needs *= is_constant and evaluate(exponent[()], self._symbols) > 0
        elif operator not in _ZERO_AT_ZERO:
            needs = 0
        suffice = min([term.suffice for term in terms], key=int.bit_count, default=0)
        return Factors(needs, suffice | hazards)


def steady_faces(
    kinetics: Kinetics, own_class: CompatibilityClass, effort: Effort
) -> Iterator[tuple[str, ...]]:
    """Yield sets of variables. The zeros of each non-negative steady state are one, if it has any.

    The kinetics must have `terms`. Raises `LimitError` if the effort runs out before the last set.
    """
    monomials = Monomials(kinetics)
    equations = _rate_equations(kinetics, monomials, effort)
    equations += [_law_equation(law, monomials) for law in own_class.laws if law.total is not None]
    readers: dict[int, list[int]] = {bit: [] for bit in monomials.bits.values()}
    for i, terms in enumerate(equations):
        for bit in _bits(_union(term.needs | term.suffice for term in terms)):
            readers[bit].append(i)
    everything = _union(readers)
    pending = [(0, 0, 0, list(range(len(equations))))]
    while pending:
        zero, positive, urgent, queue = pending.pop()
        while queue and not zero & positive:
            terms = equations[queue.pop()]
            effort.spend(2 + len(terms) // 2)
            more_zero, more_positive, choice = _consequences(terms, zero, positive)
            new = more_zero & ~zero | more_positive & ~positive
            zero, positive, urgent = zero | more_zero, positive | more_positive, urgent | choice
            queue += [i for bit in _bits(new) for i in readers[bit] if i not in queue[-50:]]
        if zero & positive:
            continue
        if undecided := everything & ~zero & ~positive:
            bit = next(_bits(urgent & undecided or undecided))
            pending.append((zero, positive | bit, urgent, list(readers[bit])))
            pending.append((zero | bit, positive, urgent, list(readers[bit])))
        elif zero:
            yield tuple(x for x, bit in monomials.bits.items() if bit & zero)


def _consequences(terms: list[_Term], zero: int, positive: int) -> tuple[int, int, int]:
    """Return the variables that one equation makes zero, makes positive, and leaves to a choice.

    A variable is among both of the first two if the equation cannot hold.
    """
    alive = [term for term in terms if not term.needs & zero]
    more_zero = more_positive = choice = 0
    for sign in (1, -1):
        missing = [t.suffice & ~positive for t in alive if t.sign == sign and not t.suffice & zero]
        if opposite := [term.needs for term in alive if term.sign != sign]:
            more_positive |= reduce(and_, opposite) if 0 in missing else 0
        elif 0 in missing:
            return 1, 1, 0
        else:
            more_zero |= _union(members for members in missing if members.bit_count() == 1)
            choice |= _union(missing)
    return more_zero, more_positive, choice


def _rate_equations(kinetics: Kinetics, monomials: Monomials, effort: Effort) -> list[list[_Term]]:
    assert kinetics.terms is not None
    doubtful = doubtful_factors(kinetics)
    equations: dict[str, list[_Term]] = {x: [] for x in kinetics.variables}
    for monomial, row in kinetics.terms.items():
        effort.spend(5 + 3 * len(row))
        factors = monomials.factors(monomial)
        for x, coefficient in row.items():
            if (sign := term_sign(monomial, coefficient, kinetics.symbols, doubtful)) != 0:
                equations[x].append(_Term(sign or 0, *factors))
    return list(equations.values())


def _law_equation(law: ConservedSum, monomials: Monomials) -> list[_Term]:
    bits, total = monomials.bits, law.total
    terms = [_Term(1 if n > 0 else -1, bits[x], bits[x]) for x, n in law.weights.items()]
    if total is not None and not total == 0:  # noqa: SIM201 (A ball may be neither.)
        terms.append(_Term(int(total < 0) - int(total > 0), 0, 0))
    return terms


def _union(sets: Iterable[int]) -> int:
    members = 0
    for each in sets:
        members |= each
    return members


def _bits(members: int) -> Iterator[int]:
    while members:
        yield (lowest := members & -members)
        members ^= lowest
