"""Rounding must not tell equal things apart."""

import pytest

from sbml_wrdef1 import analyze, matrices, realize, verify


def conversion(law, volume):
    return f"compartment V = {volume}; species A in V, B in V; J: A => B; {law}\nk = 3; n = 1.5"


@pytest.mark.parametrize("volume", [2, 5, 0.1, 1e-15])
@pytest.mark.parametrize(
    ("law", "same"),
    [
        ("(A*B)^0.5", "A^0.5*B^0.5"),
        ("A^n", "A*sqrt(A)"),
        ("A", "sqrt(A)*sqrt(A)"),
        ("(k*A)^0.75*(k*A)^0.75", "k*sqrt(k)*A^2/sqrt(A)"),
        ("sqrt(k + 2)*sqrt((k + 2)*A)", "(k + 2)*A^0.25*A^0.25"),
        ("sqrt(2)*sqrt(2*A)", "2*sqrt(A)"),
    ],
)
def test_powers_of_one_base_merge(law, same, volume):
    assert verify(conversion(law, volume), conversion(same, volume))


def test_merging_keeps_the_value():
    found = matrices(conversion("(k*A)^0.75*sqrt(2*B)/sqrt(k + 2)", 5))
    assert float(found.W[1][0]) == pytest.approx(0.6**0.75 * 0.4**0.5 / 5**0.5, rel=1e-14)


@pytest.mark.parametrize(
    "model",
    [
        "compartment V = 5; species A in V\n=> A; 1\nA => ; A\n=> A; A^1.5\nA => ; A*A^0.5",
        "x' = 1 - x - x^(ln(k)/ln(2)) + x^3; k = 8",
        "x' = 1 - x + ln(10)*x^2 - (ln(2) + ln(5))*x^2",
    ],
)
def test_terms_that_cancel_leave_no_rounding_error(model):
    assert matrices(model).monomials in [("1", "x"), ("1", "A")]
    assert analyze(model).deficiency_zero.exists


def test_a_fraction_as_a_functions_argument_survives_antimony():
    model = "x' = ln(4/3) - sqrt( 1 / 2 )*x + exp(-1/2) + (1/3000000000)"
    assert float(matrices(model).W[0][1]) == pytest.approx(-(0.5**0.5))
    assert verify(model, realize(model, kind="deficiency-zero").to_antimony())


def test_an_amount_that_starts_negative_is_not_its_own_absolute_value():
    model = "species A; J: A => ; abs(A); k = 1; A = {}"
    assert analyze(model.format("-k")).status == "unsupported"
    assert analyze(model.format("2*k")).status == "polynomial"
