import csv
from math import exp

import pytest

from sbml_wrdef1 import InputError, UnsupportedError, long_run
from tests.analysis.long_run.orbits.runs import rings


def test_the_orbit_panel_has_the_run_both_cycles_and_the_state():
    *courses, orbit = long_run(rings("-(r - 1)*(r - 4)", 1.5)).to_figure().axes
    lines = {line.get_label(): line.get_xydata() for line in orbit.lines}
    assert [axes.get_ylabel() for axes in courses] == ["x", "y"]
    for name, square in ("stable cycle", 4), ("unstable cycle", 1), ("start", 2.25):
        assert ((lines[name] - 3) ** 2).sum(axis=1) == pytest.approx(square, rel=1e-4)
    assert lines["stable state"].tolist() == [[3, 3]]


def test_the_table_has_the_run(tmp_path):
    long_run("x' = -x; x = 2", plot=tmp_path / "run.csv")
    rows = list(csv.DictReader((tmp_path / "run.csv").read_text().splitlines()))[:-1]
    assert float(rows[-1]["time"]) > 5
    expected = [2 * exp(-float(row["time"])) for row in rows]
    assert [float(row["x"]) for row in rows] == pytest.approx(expected, rel=1e-4)


@pytest.mark.slow
@pytest.mark.parametrize(
    "model",
    ["x' = 1 - x; x = 1", "x' = x^2; y' = x - y; x = 1; y = 0", "x' = sin(time) - x; x = 0"],
)
def test_a_picture_has_the_same_bytes_each_time_and_shows_in_a_notebook(model, tmp_path):
    for name in "ab":
        result = long_run(model, plot=tmp_path / f"{name}.svg")
    assert (tmp_path / "a.svg").read_bytes() == (tmp_path / "b.svg").read_bytes()
    assert "<svg" in result._repr_html_()


def test_a_wrong_name_and_a_model_without_a_run_are_refused(tmp_path):
    with pytest.raises(InputError, match="which format"):
        long_run("x' = -x; x = 1", plot=tmp_path / "run.gif")
    with pytest.raises(UnsupportedError, match=r"no run to draw.*x has no initial value"):
        long_run("x' = -x", plot=tmp_path / "run.svg")
    assert not list(tmp_path.iterdir())
