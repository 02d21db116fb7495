"""A position in typed text. What comes next is read by pattern, as its meaning depends on where."""

import re
import unicodedata

from flint import fmpq

from ....algebra.decimals import read_decimal
from ....algebra.faults import Fault
from ....crn.errors import InputError, LimitError
from ....crn.time_limit import check_time_limit

GREEK = {
    letter: (name.capitalize() if letter.isupper() else name).replace("amda", "ambda")
    for letter in "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ"
    for name in [unicodedata.name(letter).split()[-1].lower()]
}
_IN_NAMES = {**GREEK, **dict(zip("₀₁₂₃₄₅₆₇₈₉", "0123456789", strict=True))}
_IN_NAMES |= {"₋": "_minus", "₊": "_plus"}
_AS_ASCII = str.maketrans(_IN_NAMES)

NAME = rf"[A-Za-z_{''.join(GREEK)}][A-Za-z0-9_{''.join(_IN_NAMES)}]*+"
DECIMAL = r"(?>[0-9]+\.?[0-9]*|\.[0-9]+)"
NUMBER = rf"(?>{DECIMAL}(?:[eE][+-]?[0-9]+)?)"

# One character for one, so that every place stays where it is.
_TYPESET = str.maketrans(
    "−–‐‑′’·⋅∙×∗÷⁄µϕϵϑ\t\f\xa0\u2002\u2003\u2009\u200a\u200b\u202f\ufeff",
    "----''*****//μφεθ          ",
)
_COMMENT = re.compile(r"(?:#|//)[^\n]*+|/\*(?s:.*?)(?:\*/|\Z)|\\\n")
_BLANKS, _BLANK_LINES = re.compile(" *+"), re.compile("[ \n]*+")
_NAME = re.compile(NAME)
_SHOWN = 70


class Scanner:
    def __init__(self, text: str, label: str, first_line: int = 1) -> None:
        self._typed, self._label, self._first_line = text, label, first_line
        self.text = _COMMENT.sub(lambda comment: " " * len(comment[0]), text.translate(_TYPESET))
        self.at = 0
        self.brackets = 0
        """How many are open. Within them a line break ends nothing."""
        self.may_be_antimony = True
        """False once something is read that Antimony surely does not."""

    def skip(self, *, lines: bool = False) -> int:
        """Go past blanks, and past line breaks if asked or within brackets. Returns the place."""
        blanks = (_BLANK_LINES if lines or self.brackets else _BLANKS).match(self.text, self.at)
        self.at = blanks.end() if blanks else self.at
        return self.at

    def sees(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        return pattern.match(self.text, self.skip())

    def take(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        check_time_limit()
        if found := self.sees(pattern):
            self.at = found.end()
        return found

    def take_sign(self, signs: str) -> str:
        """Return the next character if it is one of these, and else nothing."""
        sign = self.text[self.skip() : self.at + 1]
        if not sign or sign not in signs:
            return ""
        self.at += 1
        return sign

    def take_name(self) -> str | None:
        found = self.take(_NAME)
        return self.id(found[0]) if found else None

    def id(self, name: str) -> str:
        """Return a name as an SBML id: α₁ is alpha1."""
        if name.isascii():
            return name
        self.may_be_antimony = False
        return name.translate(_AS_ASCII)

    def number(self, literal: str) -> fmpq:
        """Return the value of a decimal, or of a fraction of two, that has just been read."""
        try:
            above, below = map(read_decimal, [*literal.split("/"), "1"][:2])
        except Fault as fault:
            raise self.past_limit(fault.clause) from None
        assert isinstance(above, fmpq) and isinstance(below, fmpq)
        if not below:
            raise self.error("this divides by zero.", self.at - 1)
        return above / below

    def expected(self, what: str, advice: str = "") -> InputError:
        """Return the error that says what should have come next."""
        next = re.compile(rf"{NAME}|{NUMBER}|<?[-=]+>|<-+|.").match(self.text, self.skip())
        found = f"{self._typed[self.at : next.end()][:30]!r}" if next else "the end of the line"
        return self.error(f"expected {what}, but found {found}. {advice}".strip())

    def error(self, problem: str, at: int | None = None) -> InputError:
        """Return an error that shows the line, with a mark under the place."""
        at = self.at if at is None else at
        start, end = self._typed.rfind("\n", 0, at) + 1, self._typed.find("\n", at)
        before = self._typed[start:at]
        after = self._typed[at : None if end < 0 else end]
        before = before if len(before) <= _SHOWN else "..." + before[-_SHOWN:]
        line = before + (after if len(after) <= 24 else after[:21] + "...")
        line = "".join(c if c.isprintable() else " " if c.isspace() else "?" for c in line)
        return InputError(f"{self._place(at)}: {problem}\n  {line}\n  {' ' * len(before)}^")

    def _place(self, at: int) -> str:
        line = self._typed.count("\n", 0, at) + self._first_line
        column = at - self._typed.rfind("\n", 0, at)
        return f"{self._label} cannot be read. Line {line}, column {column}"

    def past_limit(self, clause: str) -> LimitError:
        return LimitError(f"{self._place(self.at)}: the text {clause}.")
