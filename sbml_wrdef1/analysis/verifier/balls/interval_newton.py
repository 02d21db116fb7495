"""The interval Newton test, which proves that a box holds exactly one zero of any function F.

Let F be smooth on a box X with centre c, and let every matrix in F′(X) be regular. If
c − F′(X)⁻¹ F(c) lies in X, then F has exactly one zero in X, and it lies there (Neumaier 1990,
Theorem 5.1.7). Unlike Krawczyk's form of the test, this one keeps a large system sparse.

F may read parameters that are balls. What is proved then holds for every value in them.
"""

from collections.abc import Callable, Collection, Sequence
from contextlib import suppress
from typing import TypeAlias

from flint import arb, ctx, fmpq

from ..elimination import Spend, unlimited
from .functions import Real, Row, UndefinedError, is_zero
from .linear_systems import solve

Box: TypeAlias = Sequence[Real]
"""A ball for each unknown. An exact number is held fixed, and its equation must be exactly zero."""

Function: TypeAlias = Callable[[Box, Collection[int]], tuple[list[Real], list[Row]]]
"""Returns F over a box, and the rows of its derivatives by the unknowns at the given places.

It raises `UndefinedError` where it has no certain value. Rows beyond the box define intermediate
values, as those of `Rates.sparse_at` do.
"""

PRECISION, MAX_PRECISION = 192, 3072
"""The bits that serve nearly every model, and those beyond which a proof takes too long."""

_FIRST_RADIUS = 2.0**-40
"""Relative to each entry. Newton's method in floats usually ends well within this of the zero."""

_NEGLIGIBLE = 2.0**-100
"""The size assumed for an entry that starts at zero, relative to the largest entry."""

_CONVERGED = 1e-12
"""Relative steps below this are mostly rounding errors of the start, and need not shrink."""

_MAX_ROUNDS = 20
"""Each step doubles the correct bits, so this many reach `MAX_PRECISION` with rounds to spare."""


def tightened(function: Function, box: Box, spend: Spend = unlimited) -> Box | None:
    """Return a smaller box around the only zero in this box, or None if that is not proved."""
    with ctx.workprec(max(PRECISION, ctx.prec)), suppress(UndefinedError):
        image = _newton_image(function, box, spend, is_wide=True)
        return image if is_inside(image, box) else None
    return None


def enclose(function: Function, point: Box, bits: int = 60, spend: Spend = unlimited) -> Box | None:
    """Return a box near the point that holds exactly one zero, or None if none is proved.

    The box has about `bits` correct bits, so parameters must have far more. For wider parameters,
    choose a box and call `tightened`.
    """
    precision = max(PRECISION, 3 * bits)
    centre = {i: x.mid() for i, x in enumerate(point) if isinstance(x, arb)}
    largest = max(map(abs, centre.values()), default=0)
    size_of_zero = largest * _NEGLIGIBLE if largest > 0 else arb(1)
    scales = {i: abs(c) if c != 0 else size_of_zero for i, c in centre.items()}
    # The first box is for the common case. If it fails, steps from points refine the centre.
    radius, last_step, widest = arb(_FIRST_RADIUS), arb.pos_inf(), arb(1)
    for _ in range(_MAX_ROUNDS):
        with ctx.workprec(precision):
            box = [
                arb(centre[i], (radius * scales[i]).abs_upper()) if i in centre else x
                for i, x in enumerate(point)
            ]
            try:
                image = _newton_image(function, box, spend)
                balls = {i: arb(image[i]) for i in centre}
                width = max([arb(0), *((x.rad() / scales[i]).mid() for i, x in balls.items())])
            except UndefinedError:
                image, width = None, arb.pos_inf()
            if image and is_inside(image, box) and width < arb(2) ** -bits:
                return image
            if radius != 0:
                radius, widest = arb(0), (radius * radius.sqrt()).mid()
                continue
            # The arithmetic widens a box by as much as it widens the rounding errors of a point.
            if image and width > 0:
                widest = min(widest, (arb(2) ** (-precision - 30) / width).mid())
            if not image or 2**40 * width > widest:
                if precision >= (MAX_PRECISION if image else 4 * PRECISION + len(box)):
                    return None
                precision = min(4 * precision, MAX_PRECISION)
                continue
            step = max((abs(x.mid() - centre[i]) / scales[i]).mid() for i, x in balls.items())
            if step > _CONVERGED and step > last_step / 3:
                return None  # Near a regular zero the steps would shrink faster.
            for i, x in balls.items():
                centre[i] = x.mid()
                scales[i] = max(scales[i], abs(centre[i]))
            error = (2**20 * width + step * step.sqrt() + arb(2) ** (20 - precision)).upper()
            if error < min(widest, arb(2) ** (-bits * 2 // 3)):
                radius = error
            last_step = step
    return None


def is_inside(inner: Box, outer: Box) -> bool:
    """Whether each ball of the outer box holds that of the inner one, and the rest are equal."""
    return all(
        x == y if isinstance(x, fmpq) else arb(y).is_finite() and x.contains(y)
        for y, x in zip(inner, outer, strict=True)
    )


def _newton_image(function: Function, box: Box, spend: Spend, *, is_wide: bool = False) -> Box:
    """Return c − F′(X)⁻¹ F(c). Raises `UndefinedError` if it cannot be formed."""
    balls = {i: x for i, x in enumerate(box) if isinstance(x, arb)}
    scales = {i: arb(1) if x.is_zero() else x.abs_upper() for i, x in balls.items()}
    values, jacobian = function(box, scales.keys())
    if not all(is_zero(values[i]) for i in range(len(box)) if i not in scales):
        raise UndefinedError
    centre = [x.mid() if isinstance(x, arb) else x for x in box]
    if not all(x.is_exact() for x in balls.values()):
        values, _ = function(centre, ())
    for i, row in enumerate(jacobian[len(box) :], len(box)):
        scales[i] = sum((abs(arb(a)) * scales[j] for j, a in row.items() if j != i), arb(0)).upper()
    step = solve(jacobian, dict(enumerate(values)), scales, spend, precondition=is_wide)
    return [c - step[i] if i in step else c for i, c in enumerate(centre)]
