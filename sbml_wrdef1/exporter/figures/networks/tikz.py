"""A figure as TikZ, with the layout that Graphviz gave it. It needs no TikZ library."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any, TypeAlias

from ....crn.errors import LimitError
from ...formulas.latex_text import escaped
from .dot import Element, Figure, Point, position
from .graphviz import placed

VERSION = 1

MAX_ELEMENTS = 5_000
"""The most nodes and arrows. pdflatex holds a picture in a memory of fixed size."""

_LONGEST = 14_000  # points: TeX has no length over 16,383, and Acrobat no page over 14,400
_MARGIN = 14

_Item: TypeAlias = Mapping[str, Any]

_STYLES = r"""  x=1bp, y=1bp, font=\sffamily,
  words/.style={inner sep=0, align=center},
  complex/.style={draw, thick, fill=white, rounded corners=6bp, inner sep=2bp, align=center},
  linkage class/.style={rounded corners=10bp, line width=1.4bp},
  at fault/.style={double, double distance=2bp, line width=1.2bp},
  reaction/.style={-latex, line width=0.9bp},"""

# The corners of the markers in the plane, for a marker of radius 1.
_CORNERS = {
    "square": [1 + 1j, -1 + 1j, -1 - 1j, 1 - 1j],
    "diamond": [1, 1j, -1, -1j],
    "triangle": [1j, -1 - 0.5j, 1 - 0.5j],
    "invtriangle": [-1j, 1 + 0.5j, -1 + 0.5j],
    "pentagon": [1j * 1j ** (4 * i / 5) for i in range(5)],
}


def as_tikz(figure: Figure, *, standalone: bool) -> str:
    """Return a `tikzpicture` or, if `standalone`, a document whose one page it fills."""
    elements = list(_flattened(figure.elements))
    _check_size(figure, len(elements))
    # Graphviz returns labels in its own escapes, so the words come from the figure.
    labels = {element.head: str(element.attributes.get("label", "")) for element in elements}
    graph = placed(figure)
    items = graph.get("objects", [])
    nodes = [item for item in items if "bb" not in item]
    complexes = [node for node in nodes if node["shape"] == "box"]
    body = [line for box in items if "bb" in box for line in _box(box)]
    body += [_complex(node, labels[node["name"]]) for node in complexes]
    body += [line for edge in graph.get("edges", []) for line in _arrow(edge, items, labels)]
    for node in nodes:
        if node["shape"] in ("plain", "none"):
            body += _words(node, labels[node["name"]])
        elif node["shape"] != "box":
            body.append(_marker(node))
    text = "\n".join(body)
    colours = sorted(set(re.findall(r"=wr([0-9A-F]{6})\b", text)))
    picture = [
        r"\begin{tikzpicture}[",
        _STYLES,
        "]",
        *(rf"\definecolor{{wr{code}}}{{HTML}}{{{code}}}" for code in colours),
        rf"\useasboundingbox (0,0) rectangle {_at(Point(figure.width, figure.height))};",
        text,
        r"\end{tikzpicture}",
    ]
    if standalone:
        lines = [*_preamble(figure), *picture, r"\end{document}"]
    else:
        lines = [r"% For \input. It needs \usepackage{tikz}.", *picture]
    return "\n".join([f"% sbml-wrdef1 TikZ drawing, version {VERSION}", *lines, ""])


def _preamble(figure: Figure) -> list[str]:
    """Return a preamble whose page fits the figure. Small TeX installations lack `standalone`."""
    width, height = (side + 2 * _MARGIN + 2 for side in (figure.width, figure.height))
    paper = f"papersize={{{width:.0f}bp,{height:.0f}bp}}, margin={_MARGIN}bp"
    return [
        r"\documentclass{article}",
        r"\usepackage{tikz}",
        rf"\usepackage[{paper}]{{geometry}}",
        r"\pagestyle{empty}",
        r"\begin{document}",
        r"\noindent",
    ]


def _flattened(elements: Iterable[Element]) -> Iterator[Element]:
    for element in elements:
        yield element
        yield from _flattened(element.members)


def _check_size(figure: Figure, elements: int) -> None:
    if elements > MAX_ELEMENTS or max(figure.width, figure.height) > _LONGEST:
        raise LimitError(
            f"This drawing is too large for TeX, which gets at most {MAX_ELEMENTS:,} complexes and "
            f"arrows, on {_LONGEST // 72} inches. Write a .pdf, and use \\includegraphics."
        )


def _box(box: _Item) -> Iterator[str]:
    left, bottom, right, top = map(float, box["bb"].split(","))
    paint = f"draw={_colour(box['color'])}, fill={_colour(box['fillcolor'])}"
    corners = f"{_at(Point(left, bottom))} rectangle {_at(Point(right, top))}"
    yield rf"\path[linkage class, {paint}] {corners};"
    yield rf"\node[words, {_font(box)}] at {_at(_point(box['lp']))} {{{escaped(box['label'])}}};"


def _complex(node: _Item, label: str) -> str:
    width, height = (72 * float(node[side]) for side in ("width", "height"))
    options = ["complex", f"draw={_colour(node['color'])}", _font(node)]
    if int(node.get("peripheries") or 1) > 1:
        options.insert(1, "at fault")
        width, height = width - 4, height - 4
    options += [f"minimum width={width:.0f}bp", f"minimum height={height:.0f}bp"]
    place = f"({node['name']}) at {_at(_point(node['pos']))}"
    return rf"\node[{', '.join(options)}] {place} {{{_lines(label)}}};"


def _words(node: _Item, label: str) -> list[str]:
    """Return a text without a frame. If it ends in a line break it is flush left, as in DOT."""
    at, options = _point(node["pos"]), f"words, {_font(node)}"
    if label.endswith("\n"):
        at, options = at - 36 * float(node["width"]), f"{options}, align=left, anchor=west"
    return [rf"\node[{options}] at {_at(at)} {{{_lines(label)}}};"] if label else []


def _marker(node: _Item) -> str:
    at, radius = _point(node["pos"]), 36 * float(node["width"])
    options = [f"draw={_colour(node['color'])}", f"line width={node.get('penwidth') or 1}bp"]
    if "filled" in node.get("style", ""):
        options.append(f"fill={_colour(node['fillcolor'])}")
    if corners := _CORNERS.get(node["shape"]):
        outline = " -- ".join([*(_at(at + radius * corner) for corner in corners), "cycle"])
    else:
        outline = f"{_at(at)} circle[radius={radius:.1f}bp]"
    return rf"\path[{', '.join(options)}] {outline};"


def _arrow(edge: _Item, items: Sequence[_Item], labels: Mapping[str, str]) -> Iterator[str]:
    """Yield an arrow and its label. It joins named nodes, to meet their frames in any font."""
    tail, head = items[edge["tail"]], items[edge["head"]]
    fields = edge["pos"].split()
    tips = {field[0]: _point(field[2:]) for field in fields if field[0] in "se"}
    points = [_point(field) for field in fields if field[0] not in "se"]
    route = list(map(_at, [tips.get("s", points[0]), *points[1:-1], tips.get("e", points[-1])]))
    if tail["shape"] == head["shape"] == "box":
        route[0], route[-1] = f"({tail['name']})", f"({head['name']})"
    path = route[0]
    for i in range(1, len(route), 3):
        is_straight = points[i - 1] == points[i] and points[i + 1] == points[i + 2]
        path += " --" if is_straight else f" .. controls {route[i]} and {route[i + 1]} .."
        path += f" {route[i + 2]}"
    options = ["reaction", f"draw={_colour(edge['color'])}"]
    options += {"both": ["latex-latex"], "none": ["-"]}.get(edge.get("dir", ""), [])
    if opacity := edge["color"][7:]:
        options.append(f"opacity={int(opacity, 16) / 255:.2f}")
    if width := edge.get("penwidth"):
        options.append(f"line width={0.7 * float(width):.1f}bp")  # A TikZ head grows with it.
    if edge.get("style") == "dashed":
        options.append("dashed")
    yield rf"\path[{', '.join(options)}] {path};"
    if edge.get("lp"):
        label = labels[f"{tail['name']} -> {head['name']}"].strip()
        yield rf"\node[words, {_font(edge)}] at {_at(_point(edge['lp']))} {{{_lines(label)}}};"


def _font(item: _Item) -> str:
    size = float(item["fontsize"])
    bold = r"\bfseries" * item["fontname"].endswith("Bold")
    font = rf"\fontsize{{{size:g}}}{{{1.2 * size:g}}}\sffamily{bold}"
    return f"text={_colour(item['fontcolor'])}, font={font}"


def _lines(label: str) -> str:
    return "\\\\\n  ".join(map(escaped, label.rstrip("\n").split("\n")))


def _colour(colour: str) -> str:
    return f"wr{colour[1:7].upper()}" if colour[0] == "#" else colour


def _point(pair: str) -> Point:
    x, y = pair.split(",")
    return Point(float(x), float(y))


def _at(point: Point) -> str:
    return f"({position(point)})"
