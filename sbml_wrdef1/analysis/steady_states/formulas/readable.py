"""From named subexpressions to formulas that a person can read.

A subexpression keeps a name only if it is long, or is shared and not very short.
"""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from itertools import count

from flint import fmpq

from ....algebra.linear import ONE
from ....crn.complexes import Complex
from ....crn.formula import Formula, combine, ids_in, substitute
from ....crn.parameters import Symbols
from .subexpressions import SUM, Subexpressions, Sum, names_in

_SHORT, _LONG = 2, 8
"""With so many ids a subexpression is written out even if it is shared, or if it is not."""

_ARITHMETIC = ("plus", "minus", "times", "divide", "power")


class ReadableFormulas:
    """The formulas of some variables and of some other sums, in the model's ids."""

    def __init__(
        self,
        names: Subexpressions,
        variables: Sequence[str],
        others: Mapping[str, Sum],
        symbols: Symbols,
        is_taken: Callable[[str], bool],
    ) -> None:
        self.formulas: list[tuple[str, Formula]] = []
        self.parameters: dict[str, fmpq] = {}
        self.constants: dict[str, Formula] = {}
        self._names, self._symbols = names, symbols
        self._shown: dict[str, Formula] = {x: x for x in names.variables}
        self._fresh = (id for i in count(1) if not is_taken(id := f"c{i}"))
        order = names.within([*variables, *names_in(others.values())])
        uses = Counter(names_in(others.values()))
        uses.update(inner for name in order for inner in names.definitions[name].names())
        for name in order:
            operator, arguments = names.definitions[name]
            parts = [self._sum(argument) for argument in arguments]
            formula = parts[0] if operator == SUM else (operator, *parts)
            if name in names.bits:
                self.formulas.append((name, formula))
            elif len(list(ids_in(formula))) <= (_SHORT if uses[name] > 1 else _LONG):
                self._shown[name] = formula
            else:
                self._shown[name] = id = next(self._fresh)
                self.formulas.append((id, formula))
        self.others = {key: self._sum(total) for key, total in others.items()}

    def _sum(self, total: Sum) -> Formula:
        terms = sorted(total.items(), key=lambda term: len(term[0]))
        added = [self._term(n, y) for y, n in terms if n > 0]
        subtracted = [self._term(-n, y) for y, n in terms if n < 0]
        if not added and subtracted:
            return ("minus", combine("plus", subtracted))
        if len(subtracted) > _LONG:  # One difference within another would nest too deeply.
            subtracted = [combine("plus", subtracted)]
        formula = combine("plus", added)
        for term in subtracted:
            formula = ("minus", formula, term)
        return formula

    def _term(self, multiplier: fmpq, monomial: Complex) -> Formula:
        """Return a product with its number first, then constants, variables, and sums last."""
        top, bottom = multiplier, ONE
        if multiplier.q < 10:
            top, bottom = fmpq(multiplier.p), fmpq(multiplier.q)
        above, below = ([] if n == 1 else list[Formula]([n]) for n in (top, bottom))
        for name, n in sorted(monomial, key=lambda power: self._rank(power[0])):
            base, size = self._shown[name], abs(fmpq(n))
            (above if n > 0 else below).append(base if size == 1 else ("power", base, size))
        numerator = combine("times", above)
        return ("divide", numerator, combine("times", below)) if below else numerator

    def _rank(self, name: str) -> tuple[bool, int]:
        if name not in self._shown:
            self._shown[name] = self._constant(name)
        return isinstance(self._shown[name], tuple), self._names.bits.get(name, 0)

    def _constant(self, key: str) -> Formula:
        """Return a symbol in the model's ids, or as a parameter of its own if it has a function."""
        symbol = self._symbols[key]
        formula = key if symbol.formula is None else symbol.formula
        if _is_arithmetic(formula) and all(id in self._symbols for id in ids_in(formula)):
            self.parameters |= {id: self._symbols[id].value for id in ids_in(formula)}
            return formula
        id = next(self._fresh)
        self.parameters[id], self.constants[id] = symbol.value, formula
        return id


def written_out(total: Sum, names: Subexpressions, symbols: Symbols) -> Formula:
    """Return a sum of constants as one formula in the model's ids, with no name of ours."""
    shown = ReadableFormulas(names, (), {"": total}, symbols, symbols.__contains__)
    known = dict(shown.constants)
    for name, formula in shown.formulas:
        known[name] = substitute(formula, known)
    return substitute(shown.others[""], known)


def _is_arithmetic(formula: Formula) -> bool:
    if not isinstance(formula, tuple):
        return True
    return formula[0] in _ARITHMETIC and all(map(_is_arithmetic, formula[1:]))
