"""`--up-to translation` as a user meets it, and the advice after a failure."""

import json
import shlex

import pytest
import sympy

from sbml_wrdef1 import (
    InputError,
    NoRealizationError,
    UnsupportedError,
    analyze,
    draw,
    matrices,
    realize,
    verify,
)
from tests.analysis.realizations.test_translation import FUTILE_CYCLE, TWO_SITES

from .test_up_to import command

ZERO = {"kind": "deficiency-zero", "up_to": "translation"}
SIS = "infection: S + I => 2 I; b*S*I/N; I => S; g*I; N := S + I; S = 9; I = 1; b = 2; g = 1"
FOUR_LINES = "0 <-> A; 0 <-> B; A -> B; A + B -> 0; 2 A -> A"


def test_a_translation_has_laws_and_origins_in_place_of_rate_constants():
    found = realize(SIS, **ZERO)
    b, g, s, i = sympy.symbols("b g S I")
    infection = next(r for r in found.reactions if r.origin == ("infection",))
    assert (str(infection), infection.rate) == ("S -> I", None)
    assert infection.law.subs("default_compartment", 1) == b * s * i / (s + i)
    assert (
        sympy.simplify(found.to_sympy()[i] - (b * s * i / (s + i) - g * i))
        .subs("default_compartment", 1)
        .simplify()
        == 0
    )
    assert found.to_sympy(numeric=True)[i] == 2 * s * i / (s + i) - i
    assert found.up_to == ("translation",)
    assert found.kinetic_complexes == [[{"I": 1}], None]
    assert found.to_dict()["reactions"][1]["origin"] == ["infection"]
    assert r"\frac" in found.to_latex()
    assert "infection" in found._repr_html_()
    assert "law" in found.to_pandas()


def test_no_theorem_on_mass_action_is_claimed():
    said = " ".join(str(realize(TWO_SITES, **ZERO)).split())
    assert "Deficiency Zero Theorem does not apply" in said
    assert "exactly one" not in said


def test_a_translation_is_not_used_unless_it_is_needed():
    assert realize("A <-> B", **ZERO).up_to == ()


def test_the_picture_has_the_kinetic_complexes():
    assert r"E + F + S\n(E + S)" in draw(FUTILE_CYCLE, **ZERO).to_dot()
    assert r"S\n(I + S)*" in draw(SIS, **ZERO).to_dot()
    assert "Linkage class 1" in draw(SIS, plane=True, **ZERO).to_svg()


def test_translation_is_for_two_kinds_and_stands_alone():
    with pytest.raises(InputError, match="It is for deficiency-one and deficiency-zero"):
        realize(SIS, kind="sparse", up_to="translation")
    with pytest.raises(InputError, match="translation alone"):
        realize(SIS, up_to="time,translation")


def test_a_no_to_deficiency_zero_says_what_there_is_of_deficiency_one():
    with pytest.raises(
        NoRealizationError, match="deficiency-one realization up to translation, of Type I"
    ):
        realize(FOUR_LINES, **ZERO)
    assert realize(FOUR_LINES, up_to="translation").deficiency == 1


def test_events_are_not_left_out_in_silence():
    with pytest.raises(UnsupportedError, match="ignore_events=True"):
        realize(f"{SIS}; at time > 1: S = 3", **ZERO)


def test_a_report_names_a_translation_only_if_there_is_nothing_better():
    report = analyze(FUTILE_CYCLE, steady_states=False)
    assert "translation of deficiency zero" in str(report)
    assert "translation of deficiency zero" in report.to_html()
    assert report.translation.deficiency == 0
    assert report.to_dict()["translation"]["complexes"] == 4
    assert analyze("A <-> B", steady_states=False).translation is None


@pytest.mark.slow
@pytest.mark.parametrize(
    ("model", "asked", "expected"),
    [
        (FUTILE_CYCLE, ["--as=deficiency-one"], "--as deficiency-zero --up-to translation"),
        (f"{FUTILE_CYCLE}; P -> P + Z", [], "--up-to translation --reduce"),
        ("x' = 1/x - x", [], "--as deficiency-zero --up-to"),
        (SIS, ["--as", "mass-action"], "--as mass-action --reduce"),
        (f"{SIS}; at time > 1: S = 3", ["--up-to", "time"], "--ignore-events"),
    ],
)
def test_the_command_that_is_printed_works(model, asked, expected, tmp_path):
    failed = command("realize", model, *asked, "--json", "-o", tmp_path / "my model.xml")
    advised = failed.stderr.partition("This works: ")[2]
    assert failed.returncode
    assert expected in advised
    worked = command(*shlex.split(advised)[1:])
    assert worked.returncode == 0
    assert json.loads(worked.stdout)["reactions"]
    assert (tmp_path / "my model.xml").exists()


@pytest.mark.parametrize(
    "force",
    ["b*I/N", "b*I/(S + I)", "b*I*N^-1", "b*I/(2*N)*2", "f(b, I, S)", "rate"],
)
def test_with_reduce_a_conserved_divisor_is_a_constant(force):
    text = (
        f"function f(k, x, y) k*x/(x + y) end; S => I; S*{force}; I => S; I; "
        "N := S + I; rate := b*I/N; S = 9; I = 1; b = 2"
    )
    assert verify(text, "S' = I - 0.2*S*I; I' = 0.2*S*I - I", reduce=True)
    assert "conserved total" in " ".join(
        realize(text, kind="mass-action", reduce=True).to_dict()["assumptions"]
    )


def test_a_divisor_that_may_change_is_no_constant():
    for text in f"{SIS}; I => ; d*I; d = 1", SIS.replace("S + I;", "S + 2*I;"):
        with pytest.raises(UnsupportedError, match="divides by"):
            matrices(text, reduce=True)


def test_steady_states_keep_the_total_in_the_law():
    from sbml_wrdef1.api.inputs import read

    model = read(SIS, {"reduce": True})
    assert model.system
    assert model.reduced.system is None
