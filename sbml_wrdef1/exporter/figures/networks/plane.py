"""A system in two variables as a graph in the plane, with each complex at its exponents."""

from cmath import phase, rect
from collections.abc import Iterator, Mapping, Sequence, Set
from itertools import permutations
from math import pi

from flint import fmpq

from ....crn.complexes import Complex, Vector, complex_order
from ....crn.errors import LimitError, UnsupportedError
from ....crn.model import Model
from ....crn.notation import counted, show_complex, show_rounded, show_some
from ....crn.results import Edge, Network, Realization
from ....crn.spelling import spelled
from ....crn.system import System
from .axes import Axis, axes, line
from .dot import INK, Element, Figure, Point, moved, position, text
from .labels import caption, captioned, class_label, colour, text_width
from .marks import MARKED_ARROW, NO_MARKS, RED, Marks

MAX_COMPLEXES, MAX_REACTIONS = 200, 2_000
_MOST_LABELS = 30

_DOT, _NET_VECTOR = 8, 40
_SHADE = "#b4bcc8"
_SHAPES = ("circle", "square", "diamond", "triangle", "invtriangle", "pentagon")


def fits_the_plane(system: System, network: Network) -> bool:
    try:
        _check(system, network)
    except (UnsupportedError, LimitError):
        return False
    return True


def plane_picture(
    model: Model,
    system: System,
    network: Network,
    realization: Realization | None,
    marks: Marks = NO_MARKS,
) -> Figure:
    """Return the picture in the plane, with its title and caption."""
    figure, sentences = plane_figure(system, network, marks)
    about, *rest = caption(model, network, realization)
    paragraphs = [about, *sentences, *rest]
    return captioned(figure, model.title, paragraphs, marks.verdict, marks.legend(plane=True))


def plane_figure(
    system: System, network: Network, marks: Marks = NO_MARKS
) -> tuple[Figure, list[str]]:
    """Return the picture in the plane without a caption, and the sentences that explain it."""
    _check(system, network)
    number = {y: i for i, members in enumerate(network.linkage_classes, 1) for y in members}
    complexes = sorted({*number, *system.net_vectors}, key=complex_order)
    across, up = (
        Axis(x, sorted({fmpq(0), *(_exponent(y, x) for y in complexes)})) for x in system.variables
    )
    at = {
        y: Point(across.place(_exponent(y, across.variable)), up.place(_exponent(y, up.variable)))
        for y in complexes
    }
    names = {y: f"c{i}" for i, y in enumerate(complexes, 1)}
    elements = list(axes(across, up))
    busy: dict[Complex, list[Point]] = {y: [] for y in complexes}
    for y, vector in system.net_vectors.items():
        direction = _direction(vector, across, up)
        busy[y].append(direction)
        elements += _net_vector(names[y], at[y], direction)
    edges = set(network.edges)
    for edge in network.edges:
        curve = _curve(edge, at, Edge(edge.target, edge.source) in edges)
        busy[edge.source].append(curve[1] - at[edge.source])
        busy[edge.target].append(curve[2] - at[edge.target])
        style = {"color": colour(number[edge.source]), "penwidth": 1.5, "arrowsize": 0.75}
        style |= MARKED_ARROW if edge in marks.arrows else {}
        route = {"pos": f"e,{position(curve[4], *curve[:4])}"}
        elements.append(Element(f"{names[edge.source]} -> {names[edge.target]}", style | route))
    huddled = {y for y, other in permutations(at, 2) if abs(at[y] - at[other]) < 2 * _DOT}
    for y in complexes:
        elements.append(_marker(names[y], at[y], number.get(y)))
        if y in marks.monomials:
            elements.append(_ring(f"{names[y]}_mark", at[y]))
        if len(complexes) <= _MOST_LABELS and y not in huddled:
            elements.append(_label(f"{names[y]}_label", show_complex(y), at[y], busy[y]))
    plot = Figure(across.length + text_width(across.variable, 12) + 8, up.length + 20, elements)
    return _with_legend(plot, network), list(_explanation(system, network, huddled))


def check_two_variables(species: Sequence[str]) -> None:
    if len(species) != 2:
        raise UnsupportedError(
            f"The plane shows systems in exactly two variables, and this one has {len(species):,} "
            f"({show_some(species)}). " + spelled("Leave out `--plane` to draw its complex graph.")
        )


def _check(system: System, network: Network) -> None:
    check_two_variables(system.variables)
    if others := {x for y in network.complexes for x, _ in y} - set(system.variables):
        raise UnsupportedError(
            f"The network as written has species off the plane: {show_some(sorted(others))}. "
            + spelled("Leave out `--plane`, or draw a realization, as with `--as mass-action`.")
        )
    complexes = {*network.complexes, *system.net_vectors}
    if len(complexes) > MAX_COMPLEXES or len(network.edges) > MAX_REACTIONS:
        raise LimitError(
            f"The plane shows at most {MAX_COMPLEXES:,} complexes and {MAX_REACTIONS:,} reactions. "
            + spelled("Leave out `--plane` to draw the complex graph.")
        )


def _exponent(complex: Complex, variable: str) -> fmpq:
    return fmpq(dict(complex).get(variable, 0))


def _direction(vector: Vector, across: Axis, up: Axis) -> Point:
    x, y = (vector.get(axis.variable, fmpq(0)) * axis.scale for axis in (across, up))
    larger = max(abs(x), abs(y))
    direction = Point(float(x / larger), float(y / larger))
    return direction / abs(direction)


def _net_vector(name: str, start: Point, direction: Point) -> list[Element]:
    end = start + _NET_VECTOR * direction
    return line(f"{name}_net", start, end, 8, color=_SHADE, penwidth=4.5)


def _curve(edge: Edge, at: Mapping[Complex, Point], reversible: bool) -> list[Point]:
    """Return an arrow's four Bézier points and tip. It bends around its reverse and complexes."""
    start, end = at[edge.source], at[edge.target]
    length = abs(end - start)
    along = (end - start) / length if length else Point(1)
    others = ((point - start) / along for y, point in at.items() if y not in edge)
    blocked = any(0 < other.real < length and abs(other.imag) < 1.5 * _DOT for other in others)
    bow = 1j * along * (18 + 0.09 * length if blocked else 11 if reversible else 0)
    first, second = (start + along * max(length, 1) * t + bow for t in (1 / 3, 2 / 3))
    leaving, arriving = rect(1, phase(first - start)), rect(1, phase(end - second))
    gap = min(_DOT, length / 5)
    tip = end - gap * arriving
    return [start + gap * leaving, first, second, tip - gap * arriving, tip]


def _marker(name: str, at: Point, linkage_class: int | None) -> Element:
    """Return a complex's marker. Its shape and colour together tell 42 linkage classes apart."""
    dot = {"label": "", "pos": position(at), "fixedsize": "true", "style": "filled"}
    if linkage_class is None:
        return Element(name, dot | {"shape": "circle", "width": 0.12, "height": 0.12, "color": INK})
    shape, paint = _SHAPES[(linkage_class - 1) % len(_SHAPES)], colour(linkage_class)
    size = 0.13 if shape in ("circle", "square") else 0.17
    look = {"shape": shape, "width": size, "height": size, "color": paint, "fillcolor": paint}
    return Element(name, dot | look)


def _ring(name: str, at: Point) -> Element:
    size = {"shape": "circle", "fixedsize": "true", "width": 0.29, "height": 0.29}
    look = {"style": "", "color": RED, "penwidth": 2}
    return Element(name, {"label": "", "pos": position(at), **size, **look})


def _label(name: str, words: str, at: Point, busy: Sequence[Point]) -> Element:
    """Return a complex's label, on the side that is farthest from all arrows and grid lines."""
    sides = [rect(1, pi * eighths / 4) for eighths in (1, 3, 7, 5, 2, 6, 0, 4)]

    def clearance(side: Point) -> float:
        angle = min((abs(phase(arrow / side)) for arrow in busy), default=pi)
        return round(angle - (0.9 if abs(side.real * side.imag) < 0.1 else 0), 3)

    side = max(sides, key=clearance)
    offset = Point(round(side.real) * (text_width(words, 11) / 2 + 7), round(side.imag) * 14)
    return text(name, words, at + offset, fontsize=11)


def _with_legend(plot: Figure, network: Network) -> Figure:
    entries = []
    numbers = range(1, len(network.linkage_classes) + 1)
    labels = [class_label(network, number) for number in numbers]
    step = max((text_width(label, 10) for label in labels), default=0) + 30
    columns = max(1, int(plot.width // step))
    height = 16 * -(-len(labels) // columns) + 6
    for number, label in zip(numbers, labels, strict=True):
        row, column = divmod(number - 1, columns)
        at = Point(8 + step * column, height - 14 - 16 * row)
        entries.append(_marker(f"key{number}", at, number))
        beside = at + 10 + text_width(label, 10) / 2
        entries.append(text(f"key{number}_label", label, beside, fontsize=10))
    elements = [*moved(plot.elements, Point(0, height)), *entries]
    return Figure(max(plot.width, step), plot.height + height, elements)


def _explanation(system: System, network: Network, huddled: Set[Complex]) -> Iterator[str]:
    vectors = [
        f"({', '.join(show_rounded(vector.get(x, 0)) for x in system.variables)}) "
        f"at {show_complex(y)}"
        for y, vector in system.net_vectors.items()
    ]
    if vectors:
        listed = show_some(vectors, 12)
        yield f"Thick grey arrows give the directions of the net vectors: {listed}."
    if loose := len(system.net_vectors.keys() - set(network.complexes)):
        yield f"Hollow: {counted(loose, 'monomial')} of the equations, not in this network."
    if huddled:
        close = show_some(map(show_complex, sorted(huddled, key=complex_order)))
        yield f"Too close together to label: {close}."
