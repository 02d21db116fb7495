"""The words and colours of a picture."""

import re
from collections.abc import Iterable, Sequence
from textwrap import wrap

from ....crn.complexes import Complex
from ....crn.model import Model
from ....crn.notation import printable, show_complex, show_some
from ....crn.results import Network, Realization
from ....crn.translation import Translation
from ...report import wording
from ...report.sections.one_realization import remarks, title
from .dot import GREY, INK, Element, Figure, Point, moved, text
from .marks import RED

# Okabe and Ito's palette for colour-blind readers, without the yellow that fades on white.
_COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000")

KINETIC_COMPLEXES = (
    "Under each complex is its kinetic complex: the monomial of the laws that leave it. "
    "A bar parts several, and * marks laws that have a further factor, such as a denominator."
)

_LINE, _MOST_LINES = 24, 6
_MOST_NAMES = 40

# The spaces in `2 A`, `A + B`, `s1 = ATP` and `(1, 0)`.
_NO_BREAK = re.compile(r"(?<=\d) (?=\w)| (?=[+=] )|(?<= [+=]) |(?<=\d,) (?=[-~\d]\S*\))")


def colour(linkage_class: int) -> str:
    """Return the colour of the linkage class with this number, from 1. The colours repeat."""
    return _COLOURS[(linkage_class - 1) % len(_COLOURS)]


def tint(linkage_class: int) -> str:
    channels = bytes.fromhex(colour(linkage_class)[1:])
    return "#" + bytes(255 - (255 - channel) // 11 for channel in channels).hex()


def text_width(words: str, size: float) -> float:
    """Estimate the width of the longest line in Helvetica, erring on the wide side."""
    return size * max(sum(map(_letter_width, line)) for line in words.split("\n"))


def _letter_width(letter: str) -> float:
    if letter in " .,:;()fijlrt":
        return 0.34
    if not letter.isascii():
        return 1
    return 0.62 if letter.islower() or letter.isdigit() else 0.75


def complex_label(complex: Complex, translation: Translation | None = None) -> str:
    """Return a label such as `A + 2 B`, on several lines if it is long.

    In a translation, the kinetic complexes follow in brackets.
    """
    if translation:
        monomials = translation.kinetic_complexes[complex]
        if monomials is None:
            common = translation.common_factors[complex]
            return f"{complex_label(complex)}\n({complex_label(common)})*"
        kinetic = [*map(complex_label, monomials[:3]), *["..."] * (len(monomials) > 3)]
        separator = " | " if sum(map(len, kinetic)) <= _LINE else " |\n"
        return f"{complex_label(complex)}\n({separator.join(kinetic)})"
    if not complex:
        return "0"
    rows: list[list[str]] = [[]]
    for term in (show_complex((pair,)) for pair in complex):
        if rows[-1] and len(" + ".join([*rows[-1], term])) > _LINE:
            rows.append([])
        rows[-1].append(term)
    if rows[_MOST_LINES:]:
        hidden = sum(map(len, rows[_MOST_LINES - 1 :]))
        rows[_MOST_LINES - 1 :] = [[f"({hidden:,} more)"]]
    return " +\n".join(" + ".join(row) for row in rows)


def class_label(network: Network, number: int) -> str:
    deficiency = network.class_deficiencies[number - 1]
    return f"Linkage class {number}" + (f", deficiency {deficiency}" if deficiency else "")


def species_names(model: Model, complexes: Iterable[Complex]) -> dict[str, str]:
    """Return the names of the species in these complexes, where they differ from the ids."""
    shown = {species for y in complexes for species, _ in y}
    return {
        id: quantity.label.name
        for id, quantity in model.quantities.items()
        if id in shown and quantity.label.name.strip() not in ("", id)
    }


def caption(model: Model, network: Network, realization: Realization | None) -> list[str]:
    """Return the paragraphs that say what is drawn, what was assumed, and the species' names."""
    what = title(realization) if realization else "As written"
    described = wording.describe_network(network) if network.edges else "no reactions"
    names = species_names(model, network.complexes)
    key = show_some([f"{id} = {shortened(name, 60)}" for id, name in names.items()], _MOST_NAMES)
    return [
        f"{what}: {described}.",
        " ".join(remarks(realization, model.system)) if realization else "",
        *(f"Assumed: {assumption}" for assumption in model.assumptions),
        f"Names: {key}" if names else "",
    ]


def captioned(
    figure: Figure,
    title: str,
    paragraphs: Sequence[str],
    verdict: str = "",
    legend: Sequence[str] = (),
) -> Figure:
    """Return the figure with a title above, and the legend, verdict and paragraphs below."""
    width = max(figure.width, 400)
    heading = _lines([shortened(title, 300)], width / 1.15, 14)  # Bold letters are wider.
    blocks, below = [], 0.0
    upwards = ("caption", paragraphs, GREY), ("verdict", [verdict], INK), ("legend", legend, RED)
    for name, content, ink in upwards:
        if lines := _lines([shortened(words, 3_000) for words in content], min(width, 700), 10):
            blocks.append(_block(name, lines, below, width, 10, fontcolor=ink))
            below += 12 * len(lines) + 6
    below += 4
    above = below + figure.height + 8
    elements = [
        _block("title", heading, above, width, 14, fontname="Helvetica-Bold"),
        *moved(figure.elements, Point(0, below)),
        *reversed(blocks),
    ]
    return Figure(width, above + 17 * len(heading), elements)


def shortened(words: str, most: int) -> str:
    return words if len(words) <= most else words[:most] + "..."


def _lines(paragraphs: Iterable[str], width: float, size: float) -> list[str]:
    lines = []
    for words in filter(None, (printable(" ".join(words.split())) for words in paragraphs)):
        letters = int(len(words) * width / text_width(words, size))
        rows = wrap(_NO_BREAK.sub("\0", words), letters, break_on_hyphens=False)
        lines += [row.replace("\0", " ") for row in rows]
    return lines


def _block(
    name: str, lines: Sequence[str], bottom: float, width: float, size: float, **style: object
) -> Element:
    """Return a block of text that is flush with the figure's left edge."""
    height = 1.2 * size * len(lines)
    frame = {"width": round(width / 72, 2), "height": round(height / 72, 2)}
    at = Point(width / 2, bottom + height / 2)
    words = "".join(f"{line}\n" for line in lines)
    return text(name, words, at, shape="none", margin=0, fontsize=size, **frame, **style)
