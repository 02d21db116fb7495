"""Numbers, complexes and sums as people write them."""

from collections.abc import Iterable
from decimal import MAX_PREC, Context, Decimal
from fractions import Fraction

from flint import fmpq

from .complexes import Complex, Number
from .rationals import to_fmpq

_EXACT = Context(prec=MAX_PREC)


def as_decimal(number: Number) -> Decimal | None:
    """Return the number as a decimal, or None if its expansion does not end."""
    number = fmpq(number)
    places = number.q.bit_length() - 1
    scaled = number * 10**places
    if scaled.q != 1:
        return None
    return Decimal(int(scaled.p)).scaleb(-places, _EXACT).normalize(_EXACT)


def show_number(number: Number | Fraction) -> str:
    """Return the exact number, as a decimal if it has one and as a fraction if not."""
    decimal = as_decimal(number := to_fmpq(number))
    if decimal is None:
        return str(number)
    return format(decimal, "f" if -5 < decimal.adjusted() < 9 else "e").replace("e+", "e")


def show_rounded(number: Number | Fraction) -> str:
    """Return the exact number if it is short, as 0.125 or 2/3, and else `~` and six digits."""
    exact = show_number(number)
    if len(exact) <= 12 and ("/" not in exact or len(exact.lstrip("-")) <= 4):
        return exact
    number = to_fmpq(number)
    rounded = Context(prec=6).divide(int(number.p), int(number.q)).normalize()
    return f"~{rounded:{'f' if -5 < rounded.adjusted() < 6 else 'e'}}".replace("e+", "e")


def show_complex(complex: Complex) -> str:
    """Return a complex as `A + 2 B`, or `0`."""
    return show_sum(((n, species) for species, n in complex), times=" ")


def show_monomial(complex: Complex) -> str:
    """Return a monomial as `A*B^2`, or `1`."""
    powers = []
    for species, n in complex:
        exponent = show_number(n)
        if n < 0 or "/" in exponent:
            exponent = f"({exponent})"
        powers.append(species if n == 1 else f"{species}^{exponent}")
    return "*".join(powers) or "1"


def show_sum(terms: Iterable[tuple[Number, str]], times: str = "*") -> str:
    """Return `2*A - B + 3` from (coefficient, name) pairs. The name `1` marks a constant."""
    parts = []
    for n, name in terms:
        size = show_number(-n if n < 0 else n)
        parts.append(" - " if n < 0 else " + ")
        parts.append(size if name == "1" else name if abs(n) == 1 else f"{size}{times}{name}")
    if not parts:
        return "0"
    return ("-" if parts[0] == " - " else "") + "".join(parts[1:])


def show_some(names: Iterable[str], most: int = 6) -> str:
    """Return the first few names, as `A, B, C and 4 more`."""
    listed = list(names)
    rest = f" and {len(listed) - most} more" if len(listed) > most else ""
    return ", ".join(listed[:most]) + rest


def counted(number: int, noun: str) -> str:
    """Return a number with its noun, as `1 complex` or `2 linkage classes`."""
    plural = noun + ("es" if noun.endswith(("s", "x", "ch")) else "s")
    return f"{number:,} {noun if number == 1 else plural}"


def printable(text: str) -> str:
    """Return the text with control characters spelled out, so it cannot drive a terminal."""
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() or c == "\n" else ascii(c)[1:-1] for c in text)
