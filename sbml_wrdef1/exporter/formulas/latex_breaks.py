"""Where a line may break in a formula."""

from ...crn.formula import Formula
from ..report.latex.display import width
from .latex import OR, PRODUCT, SUM, function, operand, summands

_WIDEST_PIECE, _WIDEST_FRACTION = 36, 56


def terms(tree: Formula) -> list[str]:
    """A formula in pieces between which a line may break: its terms, and the parts of wide ones."""
    match tree:
        case ("plus" | "minus", _, *_):
            pieces = []
            for i, (negative, size) in enumerate(summands(tree)):
                first, *rest = _pieces(size, PRODUCT if negative else SUM)
                pieces += [
                    ("- " if negative else "+ ") + first if i else "-" * negative + first,
                    *rest,
                ]
            return pieces
    return _pieces(tree, OR)


def _pieces(tree: Formula, level: int) -> list[str]:
    whole = operand(tree, level)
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
    """Brackets of a fixed size, as those that grow cannot span a line break."""
    pieces[0] = rf"{lead}\bigl({pieces[0]}"
    pieces[-1] += r"\bigr)"
    return pieces
