"""The log-ratio log(t(x′)/t(x)) of each positive function t in the laws, as a linear form.

A function that is no product of powers gets an unknown of its own, tied to its arguments by a
balance. One that changes sign is the difference of two positive ones, as every function is.
"""

from collections.abc import Iterable, Sequence
from itertools import repeat
from math import inf
from typing import NamedTuple

from flint import fmpq

from ...algebra.effort import Effort
from ...algebra.linear import ONE, minus, scaled
from ...algebra.polynomials import monomial_power, multiply_monomials
from ...crn.complexes import Complex, Form, Number, add_multiple
from ...crn.kinetics import Expanded, Kinetics
from ...crn.parameters import inverse, multiply_products
from ...crn.sign_proofs import POOL, Balance, Unknown
from .parameter_range import MARGIN, ParameterRange, UnreadableError

_ODD_AND_INCREASING = ("tanh", "sinh", "arctan", "arcsinh")
_NOT_AUTONOMOUS = ("time", "delay")
_MAX_DEPTH = 40
"""Of stand-ins inside each other. They are read by recursion."""


class Piece(NamedTuple):
    """A positive function that is added or subtracted."""

    sign: int
    log_ratio: Form


def inside(number: Form, forms: Iterable[Form]) -> Balance:
    """Say that a number is strictly between the least and the greatest form, or equals them all."""
    return [minus(form, number) for form in forms]


class LogRatios:
    """Reads monomials in variables and stand-ins, and keeps the unknowns that this takes."""

    def __init__(self, kinetics: Kinetics, values: ParameterRange, effort: Effort) -> None:
        self.unknowns = [Unknown("variable", ((x, 1),)) for x in kinetics.variables]
        self._stand_ins, self._values, self._effort = kinetics.stand_ins, values, effort
        self._places = {x: i for i, x in enumerate(kinetics.variables)}
        self._factors: dict[str, Piece | None] = {
            x: Piece(1, {i: ONE}) for x, i in self._places.items()
        }
        self._variables: dict[str, list[int]] = {x: [i] for x, i in self._places.items()}
        self._depths: dict[str, int] = {}
        for name, (_, arguments) in kinetics.stand_ins.items():
            inner = [self._depths.get(x, 0) for a in arguments for y in a for x, _ in y]
            self._depths[name] = 1 + max(inner, default=0)
        self._made: dict[tuple[str, Complex], Form] = {}
        self._sums: dict[object, tuple[Form, Complex]] = {}

    def pieces(self, monomial: Complex) -> list[Piece]:
        """Return one piece if the monomial keeps its sign for positive variables, and else two."""
        sign, form, changing = 1, dict[int, fmpq](), []
        for name, n in monomial:
            if (factor := self.factor(name)) is None:
                changing.append((name, n))
            else:
                sign *= -1 if factor.sign < 0 and int(n) % 2 else 1
                add_multiple(form, 1, self._power(factor.log_ratio, name, n))
        if not changing:
            return [Piece(sign, form)]
        halves = [dict(self._half(tuple(changing), side)) for side in (1, -1)]
        for half in halves:
            add_multiple(half, 1, form)
        return [Piece(sign, halves[0]), Piece(-sign, halves[1])]

    def factor(self, name: str) -> Piece | None:
        """Return the piece that a variable or stand-in is, or None if it may change sign."""
        if name not in self._factors:
            self._factors[name] = self._read(name)
        return self._factors[name]

    def sign(self, expanded: Expanded) -> int:
        """Return the sign that all terms share, or 0."""
        signs = {piece.sign for piece in self._terms(expanded)}
        return signs.pop() if len(signs) == 1 else 0

    def variables(self, names: Iterable[str]) -> list[int]:
        """Return the places of the variables among these names or inside them."""
        found: set[int] = set()
        for name in names:
            if name not in self._variables:
                if self._depths.get(name, inf) > _MAX_DEPTH:
                    raise UnreadableError
                operator, arguments = self._stand_ins[name]
                if operator in _NOT_AUTONOMOUS:
                    raise UnreadableError
                self._variables[name] = self.variables(
                    x for a in arguments for y in a for x, _ in y
                )
            found.update(self._variables[name])
        self._effort.spend(len(found))
        return sorted(found)

    def _read(self, name: str) -> Piece | None:
        self.variables([name])
        operator, arguments = self._stand_ins[name]
        alone: Complex = ((name, 1),)
        if operator == POOL:
            return Piece(1, self._unknown(POOL, alone))
        if operator == "exp":
            return Piece(1, self._monotone("increasing", alone, self._terms(arguments[0])))
        if operator == "power":
            return self._read_power(name, *arguments)
        if operator in ("sum", "abs", *_ODD_AND_INCREASING) and (sign := self.sign(arguments[0])):
            form = self._sum(name, arguments[0])
            if operator in _ODD_AND_INCREASING:
                form = self._monotone("increasing", alone, [Piece(1, form)])
            return Piece(1 if operator == "abs" else sign, form)
        if operator in ("min", "max", "piecewise"):
            values = arguments[::2] if operator == "piecewise" else arguments
            if all(self.sign(value) > 0 for value in values):
                return Piece(1, self._arbitrary("positive", alone))
        return None

    def _read_power(self, name: str, base: Expanded, exponent: Expanded) -> Piece | None:
        alone: Complex = ((name, 1),)
        if self.sign(base) <= 0:
            return None
        if list(exponent) == [()] and list(exponent[()]) == [()]:
            return Piece(1, self._power(self._sum(name, base), name, exponent[()][()]))
        if list(base) == [()] and (slope := self._values.compare_with_one(base[()])):
            terms = [Piece(slope * sign, form) for sign, form in self._terms(exponent)]
            return Piece(1, self._monotone("monotone", alone, terms))
        return Piece(1, self._arbitrary("positive", alone))

    def _power(self, form: Form, name: str, n: Number) -> Form:
        if not self._values.is_rounded(n):
            return form if n == 1 else scaled(form, n)
        if abs(fmpq(n)) < MARGIN:
            raise UnreadableError
        return self._monotone("rounded power", ((name, n),), [Piece(1 if n > 0 else -1, form)])

    def _half(self, factor: Complex, side: int) -> Form:
        """Return the log-ratio of one of the two terms in f = log(1 + e^f) − log(1 + e^−f)."""
        kind = "added half" if side > 0 else "subtracted half"
        [(name, n), *others] = factor
        operator, arguments = self._stand_ins[name]
        if not others and n == 1:
            slope = int(operator in ("ln", *_ODD_AND_INCREASING))
            if operator == "log" and list(arguments[0]) == [()]:
                slope = self._values.compare_with_one(arguments[0][()])
            if slope:
                terms = [Piece(side * slope * s, form) for s, form in self._terms(arguments[-1])]
                return self._monotone(kind, factor, terms)
        return self._arbitrary(kind, factor)

    def _terms(self, expanded: Expanded) -> list[Piece]:
        terms = []
        for monomial, coefficient in expanded.items():
            for sign in sorted(
                {1 if n > 0 else -1 for n in self._values.split(coefficient).values()}
            ):
                terms += [Piece(sign * s, form) for s, form in self.pieces(monomial)]
        return terms

    def _sum(self, name: str, expanded: Expanded) -> Form:
        """Return the log-ratio of a sum. K + x and 1 + K/x, say, share one unknown."""
        parts = {(y, p): n for y, c in expanded.items() for p, n in self._values.split(c).items()}
        names = sorted({x for y, p in parts for x, _ in (*y, *p)})
        self._effort.spend(len(parts) * len(names))
        y, p = max(parts, key=lambda part: list(map(dict(part[0] + part[1]).get, names, repeat(0))))
        divisor, shift = inverse(p), monomial_power(y, -1)
        key = frozenset(
            (multiply_monomials(z, shift), multiply_products(q, divisor), str(n / parts[y, p]))
            for (z, q), n in parts.items()
        )
        if key not in self._sums:
            forms = [form for _, form in self._terms(expanded)]
            own = self._unknown("sum", ((name, 1),), inside({len(self.unknowns): ONE}, forms))
            self._sums[key] = own, y
        own, first = self._sums[key]
        form = dict(own)
        if first != y:
            add_multiple(form, 1, self.pieces(y)[0].log_ratio)
            add_multiple(form, -1, self.pieces(first)[0].log_ratio)
        return form

    def _monotone(self, kind: str, factor: Complex, terms: Sequence[Piece]) -> Form:
        """Return the log-ratio of a function that rises and falls with the sum of these terms."""
        forms = [scaled(form, sign) for sign, form in terms]
        return self._unknown(kind, factor, [*forms, {len(self.unknowns): -ONE}])

    def _arbitrary(self, kind: str, factor: Complex) -> Form:
        """Return the log-ratio of any function, which changes only if one of its variables does."""
        places = [] if (kind, factor) in self._made else self.variables(x for x, _ in factor)
        either_way = [{i: n} for i in places for n in (ONE, -ONE)]
        return self._unknown(kind, factor, [*either_way, {len(self.unknowns): ONE}])

    def _unknown(self, kind: str, factor: Complex, balance: Balance = ()) -> Form:
        if (kind, factor) not in self._made:
            self._made[kind, factor] = {len(self.unknowns): ONE}
            self.unknowns.append(Unknown(kind, factor, balance))
        return self._made[kind, factor]
