import libsbml
import pytest
from flint import fmpq
from hypothesis import given
from hypothesis import strategies as st

from sbml_wrdef1.crn.sbml.numbers import SAVED_DIGITS, in_pieces, is_short

from .tools import parsed, sbml

WHOLE = st.builds(
    lambda n, places, rest: n * 10**places + rest,
    st.integers(1, 10**30),
    st.integers(0, 60),
    st.integers(0, 10**12),
)


def value(formula, number):
    if not isinstance(formula, tuple):
        assert formula.q == 1 and abs(formula) < 10**9
        return number(int(formula))
    operator, first, *rest = formula
    total = value(first, number)
    if operator == "power":
        return total ** int(rest[0])
    for part in (value(part, number) for part in rest):
        total = (
            total + part
            if operator == "plus"
            else total * part
            if operator == "times"
            else total / part
        )
    return -total if operator == "minus" else total


@given(WHOLE, WHOLE, st.sampled_from([1, -1]), st.sampled_from([0, 1500]))
def test_pieces_are_exact_and_evaluate_well_in_doubles(above, below, sign, length):
    above, below = sign * (above * 7**length + 1), below * 7**length
    pieces = in_pieces(fmpq(above, below))
    assert value(pieces, fmpq) == fmpq(above, below)
    assert value(pieces, float) == pytest.approx(above / below, rel=1e-14, abs=0)


@pytest.mark.parametrize("number", [fmpq(1, 3), fmpq(10**15 + 1), fmpq(1, 10**400), fmpq(10**400)])
def test_what_a_saved_double_cannot_hold_is_not_short(number):
    assert not is_short(number, SAVED_DIGITS)


def test_libsbml_saves_fifteen_digits():
    source = sbml("k = 7").replace(b'"7"', b'"0.1234567890123456"')
    assert 'value="0.123456789012346"' in libsbml.writeSBMLToString(parsed(source))


def test_libsbml_cannot_read_a_long_integer():
    source = sbml("k := 7").replace(b" 7 ", b" 3000000000 ")
    assert parsed(source).getModel().getRule(0).getMath().getValue() != 3e9
