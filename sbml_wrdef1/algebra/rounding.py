"""Short rationals near long or irrational numbers."""

from math import log10

from flint import arb, fmpq


def rounded(number: fmpq | arb, digits: int) -> fmpq:
    """Return the decimal nearest to a positive number, with about so many significant digits."""
    exact = number.mid().fmpq() if isinstance(number, arb) else number
    magnitude = int((exact.p.bit_length() - exact.q.bit_length()) * log10(2))
    unit = fmpq(10) ** (magnitude - digits)
    return (exact / unit + fmpq(1, 2)).floor() * unit


def simplest(number: fmpq, digits: int) -> fmpq:
    """Return the first convergent of a positive number that is right to so many digits."""
    rest, tolerance = number, number / 10**digits
    before, last = (0, 1), (1, 0)
    while True:
        whole = int(rest.floor())
        before, last = last, (whole * last[0] + before[0], whole * last[1] + before[1])
        if abs(fmpq(*last) - number) <= tolerance:
            return fmpq(*last)
        rest = 1 / (rest - whole)
