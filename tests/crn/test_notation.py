from fractions import Fraction

import pytest
from flint import fmpq
from hypothesis import given
from hypothesis import strategies as st

from sbml_wrdef1.crn.formula import reachable, show_formula, with_readers
from sbml_wrdef1.crn.notation import printable, show_number, show_rounded


@given(st.integers(), st.integers(0, 60), st.integers(0, 60), st.sampled_from([1, 1, 3]))
def test_a_number_is_shown_exactly(n, twos, fives, other):
    denominator = 2**twos * 5**fives * other
    assert Fraction(show_number(fmpq(n, denominator))) == Fraction(n, denominator)


def test_a_rounded_number_says_so():
    assert show_rounded(fmpq(17, 2)) == "8.5"
    assert show_rounded(fmpq(10**20, 3)) == "~3.33333e19"


@pytest.mark.parametrize(
    ("formula", "text"),
    [
        (("minus", "a", ("plus", "b", "c")), "a - (b + c)"),
        (("divide", "a", ("times", "b", "c")), "a/(b*c)"),
        (("power", ("power", "a", "b"), fmpq(-1)), "(a^b)^(-1)"),
        (("power", ("minus", "a"), fmpq(1, 3)), "(-a)^(1/3)"),
        (("times", "k", ("call", "plus", "a", "b")), "k*plus(a, b)"),
        (("eq", ("lt", "a", "b"), "c"), "(a < b) == c"),
        (("and", ("or", "a", "b"), ("lt", "a", "b", "c")), "(a || b) && a < b < c"),
        (("times", ("plus",), ("times",), ("time",)), "0*1*time"),
    ],
)
def test_formulas_keep_their_brackets(formula, text):
    assert show_formula(formula) == text


def test_text_cannot_drive_a_terminal():
    assert printable("a\x1b[2Jb\u202e é") == "a\\x1b[2Jb\\u202e é"


def test_ids_are_followed_through_chains_and_circles():
    following = {"a": "bcb", "b": "da", "c": "d", "d": "", "e": "a"}
    assert reachable("aa", following.get) == list("abcd")
    rules = [("u", ("times", "x", "k")), ("v", ("exp", "u")), ("w", ("call", "x", "k"))]
    assert with_readers(["x"], rules) == {"x", "u", "v"}
