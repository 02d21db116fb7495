"""Calls to the Graphviz library inside pygraphviz's wheel. No `dot` program is needed."""

import json
import os
import re
import threading
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, closing, contextmanager, redirect_stderr, suppress
from io import StringIO
from math import sqrt
from typing import Any

from ....crn.errors import LimitError
from ....crn.files import check_temporary_folder
from .dot import Element, Figure, Point, as_dot, moved, position

MAX_PIXELS = 50_000_000
_LONGEST_PNG = 32_000  # pixels: cairo makes no longer image
_LONGEST_PDF = 200  # inches: Acrobat opens no longer page
_BEST_DPI, _LEAST_DPI = 192, 60

_ONE_AT_A_TIME = threading.Lock()  # Graphviz has global state.


def lay_out(
    nodes: Sequence[Element], edges: Sequence[Element], engine: str, **graph: object
) -> Figure:
    """Return the nodes and edges with the positions that one of Graphviz's engines gives them."""
    numbered = [Element(e.head, {**e.attributes, "id": i}) for i, e in enumerate([*nodes, *edges])]
    found = json.loads(_run(as_dot(numbered, **graph), engine, "json0"))
    places = {
        int(item["id"]): {key: item[key] for key in ("pos", "lp") if key in item}
        for item in found["objects"] + found.get("edges", [])
    }
    elements = [
        Element(e.head, {**e.attributes, **places[i]}) for i, e in enumerate([*nodes, *edges])
    ]
    left, bottom, right, top = map(float, found["bb"].split(","))
    return Figure(right - left, top - bottom, moved(elements, -Point(left, bottom)))


def placed(figure: Figure) -> dict[str, Any]:
    """Return the figure in Graphviz's JSON, with each node's size and each arrow's route."""
    source = as_dot(figure.elements, notranslate="true")
    return dict(json.loads(_run(source, "nop2", "json0")))


def render(figure: Figure, format: str, *, margin: float = 14, paper: str = "white") -> bytes:
    """Return the figure as a file in the format `svg`, `png`, `pdf` or `dot`."""
    graph: dict[str, object] = {
        "bb": f"0,0,{position(Point(figure.width, figure.height))}",
        "bgcolor": paper,
        "pad": round(margin / 72, 3),
        "outputorder": "edgesfirst",
        "rankdir": "LR",  # For those who lay the DOT file out again.
    }
    width, height = (figure.width + 2 * margin) / 72, (figure.height + 2 * margin) / 72
    if format == "png":
        graph["dpi"] = _resolution(width, height)
    elif format == "pdf":
        graph |= {"size": _LONGEST_PDF - 1, "margin": 0}
    source = as_dot(figure.elements, **graph)
    if format == "dot":
        return source.encode()
    content = _run(source, "nop2", format)
    if format == "svg":
        return _without_ids(content)
    if format == "pdf":  # Blanks of the same length keep the file's offsets right.
        return re.sub(rb"/CreationDate \([^)]*\)", lambda date: b" " * len(date[0]), content)
    return content


def _resolution(width: float, height: float) -> int:
    dpi = min(_BEST_DPI, sqrt(MAX_PIXELS / (width * height)), _LONGEST_PNG / max(width, height))
    if dpi < _LEAST_DPI:
        raise LimitError(
            f"This drawing is too large to read in a PNG of {MAX_PIXELS // 10**6} million pixels. "
            "End the name in .svg or .pdf instead."
        )
    return int(dpi)


def _without_ids(svg: bytes) -> bytes:
    """Return the SVG without its prolog, ids, classes and titles, which would clash in a page."""
    svg = svg[svg.index(b"<svg") :]
    svg = re.sub(rb"<!--.*?-->\n|<title>.*?</title>\n", b"", svg, flags=re.DOTALL)
    return re.sub(rb'<g id="[^"]*" class="[^"]*"', b"<g", svg)


def _run(source: str, engine: str, format: str) -> bytes:
    import pygraphviz

    with _ONE_AT_A_TIME, _quiet():
        try:
            with closing(pygraphviz.AGraph(string=source)) as graph:
                return bytes(graph.draw(format=format, prog=engine))
        except OSError:
            check_temporary_folder("Graphviz")
            raise


@contextmanager
def _quiet() -> Iterator[None]:
    """Hide the harmless warnings of fontconfig on newer systems, and of pygraphviz on size."""
    with ExitStack() as stack:
        stack.enter_context(redirect_stderr(StringIO()))
        with suppress(OSError):  # There may be no standard error.
            before = os.dup(2)
            stack.callback(os.close, before)
            stack.callback(os.dup2, before, 2)
            nowhere = os.open(os.devnull, os.O_WRONLY)
            os.dup2(nowhere, 2)
            os.close(nowhere)
        yield
