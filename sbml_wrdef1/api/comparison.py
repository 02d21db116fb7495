"""`verify`: do two models have the same differential equations?"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, Unpack

from flint import fmpq

from ..analysis.comparison import differing_initial_values, differing_terms
from ..crn.errors import InputError
from ..crn.limits import room_to_recurse
from ..crn.notation import counted, show_monomial, show_number, show_some
from ..exporter.json_report import SCHEMA
from ..exporter.text import Line, as_text, table
from .inputs import ModelSource, Options, equations_of, read
from .network import fraction

_MAX_SHOWN = 40


@dataclass(frozen=True)
class Difference:
    """The two coefficients of one monomial in the equation of one variable."""

    variable: str
    monomial: str
    a: Fraction
    b: Fraction


@dataclass(frozen=True)
class Comparison:
    """It is true if the equations are the same."""

    equivalent: bool
    differences: tuple[Difference, ...]
    notes: tuple[str, ...]
    """What else differs or was assumed. None of it changes the answer."""
    tolerance: float = field(repr=False)
    _rounded: bool = field(repr=False)

    def __bool__(self) -> bool:
        return self.equivalent

    def to_dict(self) -> dict[str, Any]:
        """What `verify --json` prints."""
        return {
            "schema": SCHEMA,
            "equivalent": self.equivalent,
            "tolerance": self.tolerance,
            "differences": [
                {**vars(d), "a": str(_exact(d.a)), "b": str(_exact(d.b))} for d in self.differences
            ],
            "notes": list(self.notes),
        }

    def _lines(self) -> Iterator[Line]:
        within = f", within a relative {self.tolerance:g}" if self.tolerance else ", exactly"
        if self._rounded and not self.tolerance:
            within = ", once irrational constants are rounded"
        if self.equivalent:
            yield Line(
                f"The two models have the same differential equations{within}.", style="green"
            )
        else:
            terms = counted(len(self.differences), "term")
            yield Line(f"The differential equations, in amounts, differ in {terms}.", style="bold")
            rows = [
                [f"{d.variable}'", d.monomial, show_number(_exact(d.a)), show_number(_exact(d.b))]
                for d in self.differences[:_MAX_SHOWN]
            ]
            yield from table([["equation", "monomial", "first", "second"], *rows], "  ")
            if self.differences[_MAX_SHOWN:]:
                yield Line("... and more, which --json lists.", "  ")
        yield from (Line(note, style="yellow") for note in self.notes)

    def __str__(self) -> str:
        return as_text(self._lines())


@room_to_recurse()
def verify(
    a: ModelSource, b: ModelSource, *, tolerance: float = 0, **options: Unpack[Options]
) -> Comparison:
    """Compare the differential equations of two polynomial or power-law models, term by term.

    Variables are matched by id. `tolerance` is relative, for files that another tool has rounded.

    >>> verify("inflow: -> x; 2 - x", "x' = 2 - x").equivalent
    True

    Raises UnsupportedError if either model's equations cannot be read exactly.
    """
    if not 0 <= tolerance < 1:
        raise InputError("The tolerance is relative, so it must be at least 0 and below 1.")
    allowed = _exact(Fraction(str(tolerance)))
    first, second = read(a, options), read(b, options)
    systems = equations_of(first), equations_of(second)
    differences = tuple(
        Difference(variable, show_monomial(monomial), fraction(x), fraction(y))
        for variable, monomial, x, y in differing_terms(*systems, allowed)
    )
    notes = list(dict.fromkeys([*first.assumptions, *second.assumptions]))
    if unshared := sorted(set(systems[0].variables) ^ set(systems[1].variables)):
        notes.append(f"Variables of one model only: {show_some(unshared)}.")
    if changed := list(differing_initial_values(first, second, allowed)):
        notes.append(f"The initial values differ, or are given differently: {show_some(changed)}.")
    rounded = any(symbol.rounded for system in systems for symbol in system.symbols.values())
    return Comparison(not differences, differences, tuple(notes), float(tolerance), rounded)


def _exact(number: Fraction) -> fmpq:
    return fmpq(number.numerator, number.denominator)
