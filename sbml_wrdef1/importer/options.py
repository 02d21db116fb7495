"""What the user may assume in order to get past an obstacle."""

import numbers
import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple, TypeAlias

from flint import fmpq, fmpz

from ..algebra.decimals import bounded, read_decimal
from ..algebra.faults import Fault
from ..crn.errors import InputError
from ..crn.notation import counted, show_some
from ..crn.spelling import spelled

Value: TypeAlias = str | int | float | Fraction | Decimal


class ValueTable(NamedTuple):
    """The values of a table, which may have ids that a model lacks."""

    name: str
    """The name of its file; empty if it came from no file."""
    values: Mapping[str, str]
    empty: tuple[str, ...] = ()
    """The ids whose cell is empty."""
    heading: tuple[str, str, str] | None = None
    """The place and the cells of a first row that has no number, and so was taken for a heading."""

    def account(self, used: Collection[str], others: Collection[str] = ()) -> str:
        """Say which values were used and which were not, in a sentence without its full stop.

        `others` are the ids that the model has, and whose values were not used.
        """
        lacking = [id for id in self.values if id not in used and id not in others]
        table = f"The table {self.name}".strip()
        clauses = [
            f"{table} sets {counted(len(used), 'value')}" + f": {show_some(used)}" * bool(used),
            lacking and f"the model lacks {len(lacking):,} of its ids: {show_some(lacking)}",
            self.empty and f"it has no value for {show_some(self.empty)}",
        ]
        return "; ".join(clause for clause in clauses if isinstance(clause, str))


@dataclass(frozen=True)
class Options:
    values: Mapping[str, Value] = field(default_factory=dict)
    """The values given with `--set`: what each id is to mean in formulas, at the start."""
    ignore_events: bool = False
    reduce: bool = False
    """Fix the variables that never change, and drop those that no rate reads."""
    assume_mass_action: bool = False
    """Replace every law with mass action on the declared reaction."""
    tables: Sequence[ValueTable] = ()
    """The tables given with `--values`. A later one wins, and `values` wins over all."""
    freeze_time: Value | None = None
    """The value at which time is held. Infinity takes inputs at their final values."""
    clamp: Sequence[str] = ()
    """The variables that are held at their initial values."""

    @property
    def is_at_infinity(self) -> bool:
        return self.freeze_time is not None and isinstance(frozen_time(self.freeze_time), float)


def frozen_time(value: object) -> fmpq | float:
    """Return the time for `--freeze-time`, which is a number or positive infinity."""
    subject = spelled("The time for `--freeze-time`")
    time = given_value(value, subject)
    return exact_value(value, subject) if isinstance(time, float) and time < 0 else time


def given_value(value: object, subject: str) -> fmpq | float:
    """Return a number from the user like `exact_value`, but allow it to be infinite."""
    if isinstance(value, str | Decimal | numbers.Real) and not isinstance(value, numbers.Rational):
        text = str(value).strip().lower().replace("∞", "inf")
        if re.fullmatch(r"[+-]?inf(inity)?", text):
            return float(text)
    return exact_value(value, subject)


def exact_value(value: object, subject: str) -> fmpq:
    """Return a number from the user, exactly: a float is the decimal that it prints as.

    `subject` starts the message of the `InputError` for what is no finite number.
    """
    try:
        number = _exact(value)
    except Fault as fault:
        raise InputError(subject + f" {fault.clause}. Give a shorter number.") from None
    if number is None:
        raise InputError(
            subject + f" is {value!r:.60}, which is not a finite number. "
            "Give one such as 2, 0.5, 1e-3 or 1/3."
        )
    return number


def _exact(value: object) -> fmpq | None:
    if isinstance(value, fmpq | fmpz):
        return bounded(fmpq(value))
    if isinstance(value, numbers.Rational):
        return bounded(fmpq(int(value.numerator), int(value.denominator)))
    if not isinstance(value, str | Decimal | numbers.Real):
        return None
    above, bar, below = str(value).partition("/")
    numerator, denominator = read_decimal(above), read_decimal(below if bar else "1")
    if isinstance(numerator, fmpq) and isinstance(denominator, fmpq) and denominator:
        return bounded(numerator / denominator)
    return None
