"""What the names mean that typed text uses and does not define: `t`, `pi`, `xy`."""

import re
from collections.abc import Iterator, Mapping, Set

from ....crn.formula import Formula, ids_in, show_formula
from ....crn.notation import show_some
from .scanner import GREEK
from .statements import Statements

_SYMBOLS = {
    **{name: name for name in ("time", "pi", "exponentiale", "avogadro", "true", "false")},
    **dict.fromkeys(["inf", "INF", "infinity"], "infinity"),
    **{name: name.lower() for name in ("True", "TRUE", "False", "FALSE")},
    **dict.fromkeys(["nan", "NaN", "NAN", "notanumber"], "notanumber"),
}
_BASE_UNITS = frozenset(
    """
    ampere becquerel candela coulomb dimensionless farad gram gray henry hertz item joule katal
    kelvin kilogram liter litre lumen lux meter metre mole newton ohm pascal radian second siemens
    sievert steradian tesla volt watt weber
    """.split()  # noqa: SIM905
)
"""The units of SBML, which Antimony takes after a number in any formula."""
_FIRST_FACTOR = re.compile(rf"(?:{'|'.join(GREEK.values())}|[A-Za-z])[0-9]*+")
_FACTOR = re.compile("[A-Za-z][0-9]*+")


class Names:
    def __init__(self, found: Statements) -> None:
        self._found = found
        rates = list(found.rates())
        self.variables = {x for x, is_held in found.species.items() if not is_held}
        self.variables |= {d.name for d in found.definitions if d.kind == "rate"}
        self.defined = {*found.species, *(d.name for d in found.definitions)}
        self.defined |= {chain.label for chain in found.chains if chain.label}
        self.defined |= {rate.name for rate in rates if rate.name}
        formulas = [d.formula for d in found.definitions] + [rate.formula for rate in rates]
        self.read = {name for formula in formulas for name in ids_in(formula)}
        free = self.read - self.defined
        self._meanings: dict[str, Formula] = {x: (_SYMBOLS[x],) for x in free & _SYMBOLS.keys()}
        self._guesses: dict[str, Formula] = {}
        if "t" in free:
            self._guesses["t"] = ("time",)
        if "e" in free and _is_only_a_base("e", formulas):
            self._guesses["e"] = ("exponentiale",)
        in_equations = {name for d in found.definitions for name in ids_in(d.formula)}
        self._products: dict[str, Formula] = {
            name: ("times", *factors)
            for name in sorted(free & in_equations - _SYMBOLS.keys())
            if (factors := _factors(name, self.variables))
        }

    def as_in_papers(self) -> Iterator[str]:
        """Take `t` for time, and `xy` for a product where no `*` is written. Yields assumptions."""
        guesses = self._guesses | ({} if "*" in self._found.scanner.text else self._products)
        self._meanings |= guesses
        self.read |= {name for formula in guesses.values() for name in ids_in(formula)}
        if guesses:
            readings = show_some(f"{x} as {show_formula(f)}" for x, f in guesses.items())
            yield f"Names that the text does not define are read as in papers: {readings}."

    def doubts(self) -> Iterator[str]:
        """Yield an assumption for the parameters that look like time or a product."""
        left = {
            x: f for x, f in (self._guesses | self._products).items() if x not in self._meanings
        }
        if left:
            meant = show_some(map(show_formula, left.values()))
            yield f"These are read as parameters: {show_some(left)}. If you mean {meant}, write so."

    def like_units(self) -> list[str]:
        """Return the names that we read as factors, and Antimony as units, as in `k = 5 uM`."""
        found = self._found
        values = {x for d in found.definitions if d.kind != "rate" for x in ids_in(d.formula)}
        free = (values | _BASE_UNITS) - self.defined - self._meanings.keys()
        return [name for name in found.formulas.after_numbers if name in free]

    def resolved(self, formula: Formula) -> Formula:
        return _resolved(formula, self._meanings)


def _resolved(formula: Formula, meanings: Mapping[str, Formula]) -> Formula:
    if isinstance(formula, str):
        return meanings.get(formula, formula)
    if not isinstance(formula, tuple):
        return formula
    operator, *arguments = formula
    parts = [_resolved(argument, meanings) for argument in arguments]
    if operator == "power" and isinstance(arguments[0], str) and isinstance(parts[0], tuple):
        if parts[0][0] == "times":
            return (*parts[0][:-1], ("power", parts[0][-1], parts[1]))
        if parts[0][0] == "exponentiale":
            return ("exp", parts[1])
    return parts[0] if operator == "plus" and len(parts) == 1 else (operator, *parts)


def _factors(name: str, variables: Set[str]) -> list[str] | None:
    """Split a name such as `bxy` into one letter and then variables, or return None."""
    if not (first := _FIRST_FACTOR.match(name)):
        return None
    rest = _FACTOR.findall(name, first.end())
    is_product = rest and first[0] + "".join(rest) == name and variables >= set(rest)
    return [first[0], *rest] if is_product else None


def _is_only_a_base(name: str, formulas: list[Formula]) -> bool:
    """Tell whether the name is always raised to a power, and never to a plain number."""
    pending = list(formulas)
    while pending:
        node = pending.pop()
        if isinstance(node, tuple):
            is_base = node[:2] == ("power", name) and next(ids_in(node[2]), None) is not None
            pending += node[1 + is_base :]
        elif node == name:
            return False
    return True
