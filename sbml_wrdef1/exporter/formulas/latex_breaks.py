"""Where a line may break in a formula, and how wide its pieces are."""

import re

from ...crn.formula import OR, PRODUCT, SUM, Formula
from .latex import formula, function, summands

_WIDEST_PIECE, _WIDEST_FRACTION = 36, 56
"""The most letters that stay together. A fraction may be wider, as breaking it costs its bar."""

_FRACTION = re.compile(r"/\{([^{}]*)\}\{([^{}]*)\}")
_GROUP = re.compile(r"(?<![/}])\{([^{}]*)\}")


def terms(tree: Formula) -> list[str]:
    """Return the pieces between which a line may break: terms, and the parts of wide ones."""
    match tree:
        case ("plus" | "minus", _, *_):
            pieces = []
            for i, (negative, size) in enumerate(summands(tree)):
                first, *rest = _pieces(size, PRODUCT if negative else SUM)
                sign = ("- " if negative else "+ ") if i else "-" * negative
                pieces += [sign + first, *rest]
            return pieces
    return _pieces(tree, OR)


def _pieces(tree: Formula, level: int) -> list[str]:
    whole = formula(tree, level)
    if width(whole) <= _WIDEST_PIECE:
        return [whole]
    match tree:
        case ("plus" | "minus", _, *_):
            return terms(tree) if level <= SUM else _enclosed(terms(tree))
        case ("times", first, *rest) if level <= PRODUCT:
            pieces = _pieces(first, PRODUCT)
            for head, *tail in (_pieces(other, PRODUCT) for other in rest):
                pieces += [rf"\cdot {head}", *tail]
            return pieces
        case ("divide", above, below) if level <= PRODUCT and width(whole) > _WIDEST_FRACTION:
            divisor = _enclosed(terms(below), r"\big/ ")
            return _enclosed([*_pieces(above, PRODUCT), *divisor])
        case ("call", str(name), *given, last):
            listed = [terms(argument) for argument in given]
            pieces = [piece for *start, end in listed for piece in (*start, f"{end},")]
            return _enclosed([*pieces, *terms(last)], function(name))
    return [whole]


def _enclosed(pieces: list[str], lead: str = "") -> list[str]:
    """Put the pieces in brackets of a fixed size: those that grow cannot span a line break."""
    pieces[0] = rf"{lead}\bigl({pieces[0]}"
    pieces[-1] += r"\bigr)"
    return pieces


def width(math: str) -> int:
    """Estimate how many letters wide this is when typeset."""
    plain = math.replace(r"\cdot", "..").replace(r"\frac", "/").replace(r"\,", "'")
    plain = re.sub(r"\\[A-Za-z]+|[\\^ ]|_(?=\{)", "", plain)
    changes = 1
    while changes:  # From the inside out: a fraction is as wide as its wider half.
        plain, fractions = _FRACTION.subn(lambda halves: max(halves.groups(), key=len), plain)
        plain, groups = _GROUP.subn(r"\1", plain)
        changes = fractions + groups
    return len(plain) + sum(letter.isupper() or letter in "+-" for letter in plain) // 2
