import re
from cmath import phase

import pytest

from sbml_wrdef1 import LimitError, UnsupportedError, draw
from tests.exporter.figures.networks.pictures import EDELSTEIN, MODELS, place, seen, words


def read_off(drawing):
    """Markers, angles of net vectors and reactions, at the coordinates that the axes give."""
    objects, edges = seen(drawing)
    nodes = {node["name"]: node for node in objects}

    def tick(axis, number):
        ticks = (node for name, node in nodes.items() if re.fullmatch(rf"{axis}\d+", name))
        return next(place(node) for node in ticks if node["label"] == number)

    def coordinates(node):
        at = place(node)
        x = (at - tick("x", "0")).real / (tick("x", "1") - tick("x", "0")).real
        y = (at - tick("y", "0")).imag / (tick("y", "1") - tick("y", "0")).imag
        return complex(round(x, 2), round(y, 2))

    markers = {coordinates(n): n for name, n in nodes.items() if re.fullmatch(r"c\d+", name)}
    vectors, reactions = {}, set()
    for edge in edges:
        tail, head = coordinates(edge["tail"]), coordinates(edge["head"])
        if edge["tail"]["name"].endswith("_net_from"):
            vectors[tail] = phase(head - tail)
        elif edge["tail"] in markers.values():
            reactions.add((tail, head))
    return markers, vectors, reactions


def angles(vectors):
    return pytest.approx({at: phase(vector) for at, vector in vectors.items()}, abs=0.03)


def test_lotka_volterra_is_three_arrows():
    markers, vectors, reactions = read_off(draw(MODELS / "lotka-volterra.xml", plane=True))
    assert reactions == {(1, 2), (1 + 1j, 2j), (1j, 0)}
    assert vectors == angles({1: 1, 1 + 1j: -1 + 1j, 1j: -1j})
    assert len({marker["shape"] for marker in markers.values()}) == 3


def test_the_extra_complex_of_the_paper_has_no_net_vector():
    drawing = draw(MODELS / "extra-complex.xml", kind="deficiency-one", plane=True)
    markers, vectors, _ = read_off(drawing)
    assert set(markers) == {1, 2, 3, 3 + 1j, 3 + 2j}
    assert vectors == angles({1: 1, 2: -1, 3: 1j, 3 + 2j: -1j})


def test_exponents_may_be_fractional_and_negative():
    drawing = draw("x' = x^0.5/y - x^6; y' = 2*x^0.5/y - y*x^(-1/4)", plane=True)
    _, vectors, reactions = read_off(drawing)
    assert vectors == angles({0.5 - 1j: 1 + 2j, 6: -1, -0.25 + 1j: -1j})
    assert not reactions
    assert "Hollow: 3 monomials" in " ".join(words(drawing.to_svg()))


def test_coefficients_need_not_fit_in_a_float():
    drawing = draw("x' = 10^400*x*y; y' = -10^400*x*y + 10^(-400)*x", plane=True)
    assert read_off(drawing)[1] == angles({1 + 1j: 1 - 1j, 1: 1j})


def test_complexes_that_cannot_be_told_apart_are_named():
    svg = draw("x' = 1 - x^1000; y' = x - y", kind="mass-action", plane=True).to_svg()
    assert "Too close together to label: 0, x," in " ".join(words(svg))


@pytest.mark.parametrize(("model", "count"), [(EDELSTEIN, r"3 \(A, B, C\)"), ("x' = 1 - x", "1")])
def test_other_numbers_of_variables_are_refused(model, count):
    with pytest.raises(UnsupportedError, match=f"exactly two variables, and this one has {count}"):
        draw(model, plane=True)


def test_too_many_monomials_are_refused():
    with pytest.raises(LimitError, match="at most 200 complexes"):
        draw("x' = (1 + x + y)^20; y' = -y", plane=True)
