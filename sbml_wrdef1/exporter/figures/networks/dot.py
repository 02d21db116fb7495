"""Figures, and the DOT text that describes them. Lengths are in points, and y grows upwards."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import TypeAlias

from ....crn.notation import printable

VERSION = 1

Point: TypeAlias = complex
"""A point is the complex number x + iy, so that arithmetic moves, scales and turns it."""

INK = "#1c2430"
GREY = "#566070"

_PAIR = re.compile(r"(-?\d[\d.e+-]*),(-?\d[\d.e+-]*)")
_FONT = {"fontname": "Helvetica", "fontcolor": INK}
_BOX = {"shape": "box", "style": "rounded,filled", "fillcolor": "white", "margin": "0.09,0.04"}
_DEFAULTS: dict[str, Mapping[str, object]] = {
    "graph": _FONT | {"fontsize": 10},
    "node": _FONT | _BOX | {"fontsize": 12, "width": 0.36, "height": 0.32},
    "edge": _FONT | {"fontsize": 10, "color": INK, "arrowsize": 0.65},
}


@dataclass(frozen=True, slots=True)
class Element:
    """A node `a`, an edge `a -> b`, or with members a `subgraph cluster_a`."""

    head: str
    attributes: Mapping[str, object]
    members: Sequence["Element"] = ()


@dataclass(frozen=True, slots=True)
class Figure:
    """Elements that lie between the origin and (width, height)."""

    width: float
    height: float
    elements: Sequence[Element]


def position(*points: Point) -> str:
    return " ".join(f"{round(p.real, 1) + 0:.1f},{round(p.imag, 1) + 0:.1f}" for p in points)


def moved(elements: Iterable[Element], by: Point) -> list[Element]:
    def shift(pair: re.Match[str]) -> str:
        return position(Point(float(pair[1]), float(pair[2])) + by)

    return [
        Element(
            element.head,
            {
                key: _PAIR.sub(shift, str(value)) if key in ("pos", "lp", "bb") else value
                for key, value in element.attributes.items()
            },
            moved(element.members, by),
        )
        for element in elements
    ]


def text(name: str, words: str, at: Point, **style: object) -> Element:
    """Return a text without a frame, centred on a point."""
    bare = {"shape": "plain", "style": "", "label": words, "pos": position(at)}
    return Element(name, bare | style)


def as_dot(elements: Iterable[Element], **graph: object) -> str:
    defaults = [Element(head, attributes) for head, attributes in _DEFAULTS.items()]
    statements = map(_statement, [*defaults, Element("graph", graph), *elements])
    return "\n".join(
        [f"// sbml-wrdef1 drawing, version {VERSION}", "digraph {", *statements, "}\n"]
    )


def _statement(element: Element) -> str:
    attributes = " ".join(f"{key}={_quoted(value)}" for key, value in element.attributes.items())
    if not element.members:
        return f"{element.head} [{attributes}]"
    members = map(_statement, element.members)
    return "\n".join([f"{element.head} {{", f"graph [{attributes}]", *members, "}"])


def _quoted(value: object) -> str:
    """Return a DOT string in which Graphviz interprets no backslash and no entity like `&lt;`.

    Lines are centred, unless the last one ends in a line break too: then they are flush left.
    """
    plain = printable(str(value)).replace("\\", "\\\\").replace('"', '\\"').replace("&", "&amp;")
    return '"' + plain.replace("\n", "\\l" if plain.endswith("\n") else "\\n") + '"'
