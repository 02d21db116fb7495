import signal
from concurrent.futures import ThreadPoolExecutor
from itertools import combinations

import pytest
from flint import fmpq

from sbml_wrdef1.algebra.effort import Effort
from sbml_wrdef1.algebra.z3_solver import Z3
from sbml_wrdef1.crn.errors import LimitError
from sbml_wrdef1.crn.time_limit import OutOfTimeError, time_limit


def pigeonhole(effort, holes=16):
    """More pigeons than holes, which takes z3 hours to refute."""
    z3, pigeons = Z3(effort), [[f"p{i}_{k}" for k in range(holes)] for i in range(holes + 1)]
    for pigeon in pigeons:
        z3.declare(pigeon, "Bool")
        z3.add([f"(assert (or {' '.join(pigeon)}))"])
    for one, other in combinations(pigeons, 2):
        z3.add(f"(assert (not (and {a} {b})))" for a, b in zip(one, other, strict=True))
    return z3


def test_values_of_every_sort_are_exact_in_threads_at_once():
    def solved(n):
        z3 = Z3(Effort())
        for names, sort in ("x", "Real"), ("k", "Int"), ("ab", "Bool"):
            z3.declare(names, sort)
        z3.add([f"(assert (and a (not b) (= (* {n} x) (- 1)) (= (+ k {n}) 0)))"])
        values = z3.solve()
        z3.add(["(assert (> x 0))"])
        return values, z3.solve()

    numbers = [1, 3, 7, 10**200 + 1]
    with ThreadPoolExecutor(4) as pool:
        found = list(pool.map(solved, numbers))
    assert found == [({"a": 1, "b": 0, "k": -n, "x": fmpq(-1, n)}, None) for n in numbers]


def test_it_stops_at_each_limit():
    with pytest.raises(LimitError, match="z3 passed its limit"):
        pigeonhole(Effort(70_000)).solve()
    with pytest.raises(OutOfTimeError):
        pigeonhole(Effort(seconds=0.3)).solve()
    with time_limit(-0.7), pytest.raises(OutOfTimeError):
        pigeonhole(Effort()).solve()


@pytest.mark.skipif(not hasattr(signal, "setitimer"), reason="needs a timer signal")
def test_ctrl_c_ends_the_program():
    z3 = pigeonhole(Effort())
    before = signal.signal(signal.SIGALRM, signal.default_int_handler)
    with pytest.raises(KeyboardInterrupt):
        signal.setitimer(signal.ITIMER_REAL, 0.2)
        z3.solve()
    signal.signal(signal.SIGALRM, before)
    assert z3._process.poll() is not None


def test_a_rejected_command_is_no_answer():
    z3 = Z3(Effort())
    z3.add(["(assert undeclared)"])
    with pytest.raises(ValueError, match="undeclared"):
        z3.solve()
