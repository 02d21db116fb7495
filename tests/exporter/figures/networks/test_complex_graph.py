from itertools import combinations

import pytest

from sbml_wrdef1 import LimitError, UnsupportedError, draw
from sbml_wrdef1.crn.results import KINDS
from sbml_wrdef1.exporter.figures.networks import complex_graph
from tests.exporter.figures.networks.pictures import (
    AWKWARD_NAMES,
    EDELSTEIN,
    MODELS,
    antimony,
    named,
    place,
    ring,
    seen,
    words,
)


def arrows(drawing):
    """The label of each reaction that the picture shows."""
    shown = {}
    for edge in seen(drawing)[1]:
        ends = edge["tail"]["label"], edge["head"]["label"]
        for reaction in [ends, ends[::-1]][: 1 + (edge.get("dir") == "both")]:
            shown[reaction] = edge.get("label", "").strip()
    return shown


def frame(item):
    if "bb" in item:
        return tuple(map(float, item["bb"].split(",")))
    at, across, up = place(item), 36 * float(item["width"]), 36 * float(item["height"])
    return at.real - across, at.imag - up, at.real + across, at.imag + up


def overlap(a, b):
    return a[0] < b[2] and b[0] < a[2] and a[1] < b[3] and b[1] < a[3]


def test_edelstein_has_its_published_rates_on_its_arrows():
    assert arrows(draw(EDELSTEIN, kind="deficiency-one")) == {
        ("A", "2 A"): "8.5",
        ("2 A", "A"): "1",
        ("A + B", "C"): "1",
        ("C", "A + B"): "1",
        ("C", "B"): "1",
        ("B", "C"): "0.2",
    }


def test_the_network_as_written_is_not_its_realization():
    hidden = MODELS / "hidden.xml"
    a, b, c, d = "3 X", "X + 2 Y", "3 Y", "2 X + Y"
    assert set(arrows(draw(hidden))) == {(a, b), (b, c), (c, d), (d, a)}
    assert set(arrows(draw(hidden, kind="deficiency-one"))) == {(a, d), (d, a), (b, c), (c, b)}


@pytest.mark.slow
@pytest.mark.parametrize("kind", KINDS)
def test_every_kind_is_drawn(kind):
    drawing = draw("x' = 1 - x^2", kind=kind)
    assert any(
        line.startswith(f"{kind.capitalize()} realization") for line in words(drawing.to_svg())
    )
    assert any(source == "0" for source, _ in arrows(drawing))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("states", "chords"),
    [(6, 4), (40, 5), (60, 90), (400, 800)],
    ids=["small", "layers", "springs", "grid"],
)
def test_each_layout_shows_just_the_reactions_and_covers_no_complex(states, chords):
    reactions = ring(states, chords) | ring(2, prefix="Y") | ring(5, prefix="A_rather_long_name_")
    drawing = draw(antimony(reactions))
    assert set(arrows(drawing)) == reactions
    objects = seen(drawing)[0]
    boxes = [item for item in objects if "nodes" in item]
    assert sorted(len(box["nodes"]) for box in boxes) == [2, 5, states]
    assert sorted(box["label"] for box in boxes) == [f"Linkage class {i}" for i in (1, 2, 3)]
    assert len({box["color"] for box in boxes}) == 3
    texts = [item for item in objects if item["name"] in ("title", "caption")]
    assert not any(overlap(a, b) for a, b in combinations(map(frame, boxes + texts), 2))
    for box in boxes:
        left, bottom, right, top = frame(box)
        members = [frame(objects[i]) for i in box["nodes"]]
        assert all(left < m[0] and bottom < m[1] and m[2] < right and m[3] < top for m in members)
        assert not any(overlap(a, b) for a, b in combinations(members, 2))
    assert ("pass behind" in " ".join(words(drawing.to_svg()))) == (states > 40)


def test_a_model_with_obstacles_is_drawn_as_written():
    model = "S => P; S/(1 + S)"
    assert set(arrows(draw(model))) == {("S", "P")}
    with pytest.raises(UnsupportedError, match="assume_mass_action=True"):
        draw(model, kind="sparse")


def test_an_assumption_is_in_the_picture():
    svg = draw("A -> B; A - B; at time > 1: A = 2", ignore_events=True).to_svg()
    assert "--ignore-events" in " ".join(words(svg))


def test_rate_rules_have_no_network_as_written():
    with pytest.raises(UnsupportedError, match='kind="mass-action"'):
        draw("x' = 1 - x")


def test_a_long_complex_is_cut_short_and_says_so():
    species = [f"metabolite_number_{i}" for i in range(10, 50)]
    shown = words(draw(f"{' + '.join(species)} => biomass; 1", marks=False).to_svg())
    assert [line for line in shown if line.endswith(" +")] == [f"{x} +" for x in species[:5]]
    assert "(35 more)" in shown


@pytest.mark.parametrize("name", AWKWARD_NAMES)
def test_names_stay_text(name):
    drawing = draw(named(name))
    shown = [line.replace("\xa0", " ") for line in words(drawing.to_svg())]
    assert shown.count(name) == shown.count(f"Names: A = {name}") == 1
    assert len(arrows(drawing)) == 6


def test_a_network_past_the_limit_is_refused(monkeypatch):
    monkeypatch.setattr(complex_graph, "MAX_COMPLEXES", 4)
    with pytest.raises(LimitError, match=r"5 complexes .* at most 4"):
        draw(EDELSTEIN)


def test_the_picture_in_the_docs_is_current():
    kept = (MODELS.parent / "docs" / "edelstein.svg").read_text()
    assert words(kept) == words(draw(EDELSTEIN, kind="deficiency-one").to_svg())


def test_a_genome_scale_model_is_drawn_whole_but_not_as_pixels(data):
    drawing = draw(data / "biomodels" / "BIOMD0000001094.xml")
    assert drawing.to_dot().count("subgraph cluster_") > 1_000
    with pytest.raises(LimitError, match=r"\.svg or \.pdf"):
        drawing._render("png")
