"""The library leaves the process as it found it, whichever threads call it."""

import sys
from concurrent.futures import ThreadPoolExecutor

import flint
import pytest

from sbml_wrdef1 import analyze, steady_states

DEEP = "dx/dt = " + "(1 + " * 150 + "x" + ")" * 150 + " - 3*x; x = 1"
MODELS = [
    "dx/dt = 6 - 11*x + 6*x^2 - x^3; x = 1",
    "dx/dt = 0.1 + 4*x^2/(4 + x^2) - x; x = 1",
    "dx/dt = exp(-x) - x; x = 1",
    "A <-> 2A, A + B <-> C <-> B",
    DEEP,
]


def answers(model):
    return analyze(model).to_dict(), steady_states(model).to_dict()


@pytest.mark.slow
def test_calls_from_several_threads_give_the_answers_of_calls_in_turn():
    before = flint.ctx.prec, sys.getrecursionlimit()
    in_turn = [answers(model) for model in MODELS]
    with ThreadPoolExecutor(5) as pool:
        assert list(pool.map(answers, MODELS)) == in_turn
    assert (flint.ctx.prec, sys.getrecursionlimit()) == before


def test_the_precision_that_a_caller_has_set_changes_no_answer_and_stays():
    expected = answers(MODELS[2])
    with flint.ctx.workprec(10):
        assert answers(MODELS[2]) == expected
        assert flint.ctx.prec == 10
