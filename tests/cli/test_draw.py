import os
import subprocess
import sys

import pytest

import sbml_wrdef1
from tests.exporter.figures.networks.pictures import EDELSTEIN, MODELS, antimony, ring, words


def draw(*arguments, seed="0"):
    """With an empty PATH, as no program of Graphviz may be needed."""
    return subprocess.run(
        [sys.executable, "-m", "sbml_wrdef1", "draw", *map(str, arguments)],
        env=os.environ | {"PATH": "", "PYTHONHASHSEED": seed},
        capture_output=True,
        text=True,
    )


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "start"),
    [
        ("a.svg", b"<svg"),
        ("a.PNG", b"\x89PNG"),
        ("a.pdf", b"%PDF"),
        ("a.dot", b"// sbml-wrdef1 drawing, version 1\ndigraph"),
        ("a.tex", b"% sbml-wrdef1 TikZ drawing, version 1\n\\documentclass"),
        ("a.tikz", b"% sbml-wrdef1 TikZ drawing, version 1\n% For \\input"),
    ],
)
def test_the_name_gives_the_format_and_the_bytes_never_vary(tmp_path, name, start):
    model, output = tmp_path / "model.ant", tmp_path / name
    model.write_text(antimony(ring(3, prefix="A") | ring(20, 40, prefix="B")))
    contents = []
    for seed in "12":
        result = draw(model, "-o", output, seed=seed)
        assert (result.returncode, result.stdout, result.stderr) == (0, "", f"Wrote {output}.\n")
        contents.append(output.read_bytes())
    assert contents[0].startswith(start)
    assert contents[0] == contents[1]
    assert b"CreationDate" not in contents[0]


def test_standard_output_gets_the_svg_that_a_notebook_shows():
    hidden = MODELS / "hidden.xml"
    result = draw(hidden, "-o", "-", "--as", "deficiency-one", "--plane")
    assert "2 X + Y" in words(result.stdout)
    assert result.stdout == sbml_wrdef1.draw(hidden, kind="deficiency-one", plane=True)._repr_svg_()


@pytest.mark.parametrize(
    ("name", "flags", "status", "message"),
    [
        ("a.svg", ["--as", "deficiency-zero"], 1, "There is no deficiency-zero realization"),
        ("a.jpg", [], 2, "End the name in .svg, .png, .pdf, .dot, .tex or .tikz"),
        ("a.svg", ["--plane"], 3, "exactly two variables"),
    ],
)
def test_a_failure_leaves_the_output_as_it_was(tmp_path, name, flags, status, message):
    output = tmp_path / name
    output.write_text("precious")
    result = draw(EDELSTEIN, "-o", output, *flags)
    assert result.returncode == status
    assert message in result.stderr
    assert output.read_text() == "precious"


def test_the_input_is_never_drawn_over(tmp_path):
    model = tmp_path / "model.svg"
    model.write_bytes(EDELSTEIN.read_bytes())
    with pytest.raises(sbml_wrdef1.InputError, match="is the input itself"):
        sbml_wrdef1.draw(model, model)
    assert model.read_bytes() == EDELSTEIN.read_bytes()
