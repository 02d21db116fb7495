"""Numbers, names and lists as the sentences about steady states have them."""

from collections.abc import Iterable, Sequence
from textwrap import shorten

from ....crn.complexes import Vector
from ....crn.formula import Formula, show_formula
from ....crn.model import Model
from ....crn.notation import show_sum

MAX_TERMS = 12
"""The most terms shown of a weighted sum."""

_NUMBERS = ("no", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine")


def in_words(number: int) -> str:
    return _NUMBERS[number] if number < len(_NUMBERS) else f"{number:,}"


def listed(items: Iterable[str], most: int = 6) -> str:
    """Join names as `A`, `A and B`, or `A, B, C and 4 more`."""
    names = list(items)
    if len(names) > most + 1:
        names[most:] = [f"{len(names) - most:,} more"]
    return " and ".join(filter(None, [", ".join(names[:-1]), *names[-1:]]))


def agreeing(items: Sequence[object], singular: str, plural: str) -> str:
    return singular if len(items) == 1 else plural


def label(model: Model, id: str) -> str:
    """Return an id with its name, as in `s1 (ATP)`, unless the name says no more than the id."""
    name = model.quantities[id].label.name if id in model.quantities else ""
    letters = [c for c in name.casefold() if c.isalnum()]
    if not name or letters == [c for c in id.casefold() if c.isalnum()]:
        return id
    return f"{id} ({name if len(name) <= 30 else name[:27] + '...'})"


def named(model: Model, ids: Iterable[str], most: int = 6) -> str:
    """List ids with their names, as in `s1 (ATP) and ADP`."""
    return listed((label(model, x) for x in ids), most)


def weighted_sum(weights: Vector) -> str:
    """Write a sum such as `A + 2 B - C`, with the positive terms first."""
    terms = sorted(((n, x) for x, n in weights.items()), key=lambda term: term[0] < 0)
    rest = f" + ... ({len(terms):,} terms)" if len(terms) > MAX_TERMS else ""
    return show_sum(terms[:MAX_TERMS], times=" ") + rest


def statements(formulas: Iterable[Formula], most: int = 6) -> str:
    """List conditions, as in `[M] < 1 and n = 2`."""
    texts = (show_formula(_in_brackets(formula)).replace(" == ", " = ") for formula in formulas)
    return listed((shorten(text, 120, placeholder=" ...") for text in texts), most)


def _in_brackets(formula: Formula) -> Formula:
    """Return the formula with [X] for a concentration, and X for an amount."""
    match formula:
        case ("concentration", x) | ("call", "concentration", x):
            return f"[{x}]"
        case ("amount", x) | ("call", "amount", x):
            return str(x)
    if not isinstance(formula, tuple):
        return formula
    return tuple(map(_in_brackets, formula))


def decimal(number: float) -> str:
    """Write a number to six significant digits."""
    mantissa, _, exponent = f"{number + 0.0:.6g}".partition("e")
    return f"{mantissa}e{int(exponent)}" if exponent else mantissa
