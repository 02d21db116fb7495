"""The axes and the grid of the picture that places complexes in the plane."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from flint import fmpq

from ....crn.notation import show_rounded
from .dot import GREY, Element, Point, position, text
from .labels import text_width

_SIDE, _LONGEST_STEP, _BORDER = 380, 110, 62
_GRID = "#e2e6eb"


@dataclass(frozen=True)
class Axis:
    """A map from exponents to positions. It is exact, as an exponent need not fit in a float."""

    variable: str
    exponents: Sequence[fmpq]
    """The exponents in use and 0, ascending."""

    @property
    def scale(self) -> fmpq:
        span = self.exponents[-1] - self.exponents[0] or fmpq(1)
        return min(_SIDE / span, _LONGEST_STEP / min(span / 2, fmpq(1)))

    @property
    def length(self) -> float:
        return self.place(self.exponents[-1]) + _BORDER

    def place(self, exponent: fmpq) -> float:
        return _BORDER + float((exponent - self.exponents[0]) * self.scale)

    def ticks(self, apart: float) -> Iterator[tuple[float, str]]:
        """Yield the position and label of each tick, keeping them at least `apart` apart."""
        low, high = self.exponents[0], self.exponents[-1]
        whole = range(int(low.ceil()), int(high.floor()) + 1) if high - low <= 12 else ()
        taken: list[float] = []
        for exponent in (fmpq(0), *self.exponents, *map(fmpq, whole)):
            if all(abs(self.place(exponent) - other) >= apart for other in taken):
                taken.append(self.place(exponent))
                yield taken[-1], show_rounded(exponent)


def line(name: str, start: Point, end: Point, head: float = 0, **style: object) -> list[Element]:
    """Return a straight line, with an arrowhead that is `head` points long."""
    stop = end - head * (end - start) / abs(end - start)
    route = position(start, start, stop, stop)
    ends = {"pos": f"e,{position(end)} {route}", "arrowsize": head / 10} if head else {"pos": route}
    return [
        text(f"{name}_from", "", start),
        text(f"{name}_to", "", end),
        Element(f"{name}_from -> {name}_to", style | ends | ({} if head else {"dir": "none"})),
    ]


def axes(across: Axis, up: Axis) -> Iterator[Element]:
    """Yield both axes and a grid, with the numbers at the margins where no complex hides them."""
    near = 18
    widest = max(text_width(words, 10) for _, words in across.ticks(0.1))
    for i, (x, words) in enumerate(across.ticks(widest + 8)):
        yield from line(f"column{i}", Point(x, near), Point(x, up.length - 12), color=_GRID)
        yield text(f"x{i}", words, Point(x, 8), fontsize=10, fontcolor=GREY)
    for i, (y, words) in enumerate(up.ticks(14)):
        width = text_width(words, 10)
        start = Point(max(near, width + 6), y)
        yield from line(f"row{i}", start, Point(across.length - 12, y), color=_GRID)
        yield text(f"y{i}", words, Point(width / 2 + 2, y), fontsize=10, fontcolor=GREY)
    x, y = across.place(fmpq(0)), up.place(fmpq(0))
    style = {"color": "#8a93a0", "penwidth": 0.8}
    yield from line("across", Point(near, y), Point(across.length, y), 6, **style)
    yield from line("up", Point(x, near), Point(x, up.length), 6, **style)
    half = text_width(across.variable, 12) / 2
    yield text("across", across.variable, Point(across.length + 6 + half, y))
    half = text_width(up.variable, 12) / 2
    yield text("up", up.variable, Point(max(x, half), up.length + 11))
