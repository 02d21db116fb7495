import re

import pytest

from sbml_wrdef1 import LimitError, draw
from sbml_wrdef1.exporter.figures.networks import tikz
from tests.exporter.figures.networks.pictures import (
    AWKWARD_NAMES,
    EDELSTEIN,
    MODELS,
    antimony,
    named,
    ring,
)


def graph(picture):
    """The label of each complex, and the arrows as (from, to, options)."""
    labels = dict(re.findall(r"\\node\[complex.*\] \((\w+)\) at \S+ \{(.*)\};", picture))
    arrows = re.findall(r"\\path\[reaction(.*?)\] \((c\w+)\).* \((c\w+)\);", picture)
    return set(labels.values()), [(labels[a], labels[b], options) for options, a, b in arrows]


def commands(picture):
    return set(re.findall(r"\\([A-Za-z]+|.)", picture))


def test_the_picture_has_the_complexes_the_reactions_and_their_rates():
    picture = draw(EDELSTEIN, kind="deficiency-one").to_tikz()
    complexes, arrows = graph(picture)
    pairs = {("A", "2 A"), ("A + B", "C"), ("C", "B")}
    assert complexes == {"A", "2 A", "A + B", "C", "B"}
    assert sorted(arrow[:2] for arrow in arrows) == sorted(pairs | {(b, a) for a, b in pairs})
    assert "{8.5};" in picture
    assert picture.count(r"\path[linkage class") == 2


@pytest.mark.slow
@pytest.mark.parametrize("reactions", [ring(20, 40), ring(200, 900)], ids=["springs", "grid"])
def test_a_larger_class_loses_no_reaction(reactions):
    _, arrows = graph(draw(antimony(reactions)).to_tikz())
    back = {(b, a) for a, b, options in arrows if "latex-latex" in options}
    assert {(a, b) for a, b, _ in arrows} | back == reactions


def test_a_document_holds_the_same_picture_and_both_carry_the_version(tmp_path):
    for name in "a.tex", "a.tikz":
        drawing = draw(EDELSTEIN, tmp_path / name)
    document, picture = ((tmp_path / name).read_text() for name in ("a.tex", "a.tikz"))
    assert (document, picture) == (drawing.to_tikz(standalone=True), drawing.to_tikz())
    version, _, body = picture.split("\n", 2)
    assert version == document.splitlines()[0] == "% sbml-wrdef1 TikZ drawing, version 1"
    assert document.endswith(body + "\\end{document}\n")
    assert "documentclass" not in picture


def test_the_marks_of_a_no_are_kept():
    picture = draw(MODELS / "runaway.xml").to_tikz()
    assert [(a, b) for a, b, options in graph(picture)[1] if "dashed" in options] == [("X", "0")]
    assert re.findall(r"\\node\[complex, at fault.*\{(.*)\};", picture) == ["X"]


def test_the_plane_has_its_markers_and_every_colour_is_defined():
    picture = draw(MODELS / "lotka-volterra.xml", plane=True).to_tikz()
    assert "{X + Y};" in picture
    assert picture.count("-- cycle") == 6  # Two classes of two, and their keys in the legend.
    assert set(re.findall(r"=(wr\w+)", picture)) == set(re.findall(r"color\{(wr\w+)\}", picture))


@pytest.mark.parametrize("name", [*AWKWARD_NAMES, r"}; \input{x} \end{tikzpicture} % ^^5cbye ~#"])
def test_a_name_from_the_model_stays_text(name):
    picture = draw(named(name)).to_tikz()
    printing = {"backslash", "textasciicircum", "ensuremath", "sim"}
    accents = {"r", '"'}
    assert commands(picture) - commands(draw(EDELSTEIN).to_tikz()) <= {
        *printing,
        *accents,
        *"#$%&_{}\\",
    }
    body = re.sub(r"\\.", "", picture.split("\n", 2)[2])
    assert picture.isascii()
    assert not set(body) & set("#$%&^~")
    assert body.count("{") == body.count("}")
    assert picture.count(r"\end") == 1


def test_a_picture_too_large_for_tex_is_refused_and_nothing_is_written(tmp_path, monkeypatch):
    monkeypatch.setattr(tikz, "MAX_ELEMENTS", 10)
    with pytest.raises(LimitError, match=r"Write a \.pdf"):
        draw(EDELSTEIN, tmp_path / "a.tex")
    assert not list(tmp_path.iterdir())
