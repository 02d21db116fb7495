"""Choose among the valid scalings one whose factors are mostly 1, and else small and whole."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from fractions import Fraction

from flint import fmpq

from ....algebra.effort import Effort
from ....algebra.graph import blocks
from ....crn.complexes import Complex, Vector
from ....crn.errors import LimitError
from .scalings import Scalings, Widest

MAX_STEPS = 300_000
"""The most work on smaller factors. Past it, the factors found so far stay."""

_SMALL = 10  # Below this every whole number is tried, and above it only round ones.


def species_blocks(net_vectors: Mapping[Complex, Vector]) -> list[list[str]]:
    """Return the groups of species that share net vectors. Only ratios within a group matter."""
    vectors = list(net_vectors.values())
    return [sorted({x for j in block for x in vectors[j]}) for block in blocks(vectors)]


def with_small_factors(
    scalings: Scalings, widest: Widest, will_do: Callable[[Widest], bool]
) -> Widest:
    """Fix one ratio of factors after another, each at the simplest value that will do."""
    free = set(scalings.free)
    groups = species_blocks({y: scalings.net_vectors[y] for y in scalings.targets})
    anchored = [[x for x in group if x in free] for group in groups]
    pairs = [(x, anchor) for anchor, *others in anchored for x in others]
    if not pairs:
        return widest
    outer = scalings.effort
    scalings.effort = Effort(MAX_STEPS, within=outer)
    with suppress(LimitError):
        plain = scalings.widest([(x, anchor, fmpq(1)) for x, anchor in pairs])
        if plain and will_do(plain):
            widest, pairs = plain, []
        fixed: list[tuple[str, str, fmpq]] = []
        for x, anchor in pairs:
            for ratio in _simpler(widest.inverse_factors[x] / widest.inverse_factors[anchor]):
                if (trial := scalings.widest([*fixed, (x, anchor, ratio)])) and will_do(trial):
                    widest = trial
                    fixed.append((x, anchor, ratio))
                    break
    scalings.effort = outer
    return widest


def _simpler(ratio: fmpq) -> Iterator[fmpq]:
    """Yield simple numbers on the way from 1 to a valid ratio. Valid ones form an interval."""
    if ratio < 1:
        yield from (1 / n for n in _simpler(1 / ratio))
        return
    whole = int(ratio.ceil())
    places = len(str(whole))
    rounded = [n * 10**k for k in range(max(1, places - 12), places + 1) for n in (1, 2, 5)]
    near = [Fraction(int(ratio.p), int(ratio.q)).limit_denominator(n) for n in (1, 2, 4, 10, 1000)]
    candidates = [
        *map(fmpq, range(1, min(whole + 1, _SMALL))),
        *(fmpq(n) for n in rounded if n <= 3 * whole and whole >= _SMALL),
        *(fmpq(n.numerator, n.denominator) for n in near),
    ]
    yield from dict.fromkeys([*candidates, ratio])
