"""Any text as ASCII that TeX prints and never obeys, with no package and in any font encoding."""

import re
import unicodedata

from ...crn.notation import printable

_GREEK = dict(
    zip(
        "αβγδεζηθικλμνξπρςστυφχψωΓΔΘΛΞΠΣΥΦΨΩ",
        re.findall(
            r"\w+",
            "alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi pi rho "
            "varsigma sigma tau upsilon varphi chi psi omega "
            "Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega",
        ),
        strict=True,
    )
)
_SYMBOLS = _GREEK | {
    "~": "sim",
    "\N{MICRO SIGN}": "mu",
    "\N{MIDDLE DOT}": "cdot",
    "\N{MULTIPLICATION SIGN}": "times",
    "\N{PLUS-MINUS SIGN}": "pm",
    "\N{LESS-THAN OR EQUAL TO}": "leq",
    "\N{GREATER-THAN OR EQUAL TO}": "geq",
    "\N{RIGHTWARDS ARROW}": "rightarrow",
    "\N{EMPTY SET}": "emptyset",
}
_ESCAPES = {
    **{letter: rf"\ensuremath{{\{name}}}" for letter, name in _SYMBOLS.items()},
    **{sign: f"\\{sign}" for sign in "#$%&_"},
    **{sign: rf"\ensuremath{{\{sign}}}" for sign in "{}"},
    **{sign: f"{{{sign}}}" for sign in "[]*`"},  # Or `\\` would read it, or a ligature.
    "\\": r"\ensuremath{\backslash}",
    "^": r"\textasciicircum{}",
    "<": r"\ensuremath{<}",
    ">": r"\ensuremath{>}",
    "|": r"\ensuremath{|}",
    '"': "''",
    "\n": " ",
    "\N{EN DASH}": r"\textendash{}",
    "\N{EM DASH}": r"\textemdash{}",
    "\N{HYPHEN}": "-",
    "\N{MINUS SIGN}": r"\ensuremath{-}",
    "\N{LEFT SINGLE QUOTATION MARK}": "{`}",
    "\N{RIGHT SINGLE QUOTATION MARK}": "'",
    "\N{LEFT DOUBLE QUOTATION MARK}": "{``}",
    "\N{RIGHT DOUBLE QUOTATION MARK}": "''",
    "\N{DEGREE SIGN}": r"\ensuremath{^\circ}",
    "ß": r"\ss{}",
    "ø": r"\o{}",
    "Ø": r"\O{}",
    "æ": r"\ae{}",
    "Æ": r"\AE{}",
    "ł": r"\l{}",
    "Ł": r"\L{}",
}
_ACCENTS = dict(
    zip(
        "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327",
        "`'^~=u.\"rHvc",
        strict=True,
    )
)


def escaped(text: str) -> str:
    """Return text for TeX's text mode. A letter that its fonts lack becomes `[U+9175]`."""
    letters = unicodedata.normalize("NFC", printable(text))
    return re.sub(r"-(?=-)", "-{}", "".join(map(_letter, letters)))


def comment(text: str) -> str:
    """Return the text as a comment of one line, in ASCII."""
    return "% " + printable(" ".join(text.split())).encode("ascii", "backslashreplace").decode()


def _letter(letter: str) -> str:
    if letter in _ESCAPES or letter.isascii():
        return _ESCAPES.get(letter, letter)
    parts = unicodedata.normalize("NFKD", letter)
    base, accent = parts[0], parts[1:]
    if base.isascii() and base.isalpha() and accent in _ACCENTS:
        return f"\\{_ACCENTS[accent]}{{{base}}}"
    if parts.isascii():  # Such as a superscript or a ligature.
        return "".join(map(_letter, parts))
    return f"{{[}}U+{ord(letter):04X}{{]}}"
