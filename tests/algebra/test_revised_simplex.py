from random import Random

import pytest
from flint import fmpq

from sbml_wrdef1.algebra import revised_simplex
from sbml_wrdef1.algebra.effort import Effort
from sbml_wrdef1.algebra.revised_simplex import large_nonnegative_solution
from sbml_wrdef1.crn.complexes import add_multiple
from sbml_wrdef1.crn.errors import LimitError

UNITS = dict.fromkeys(range(12), fmpq(1))


@pytest.fixture(autouse=True)
def every_program_is_large(monkeypatch):
    monkeypatch.setattr(revised_simplex, "SMALL", 0)


def program(seed):
    """A target on a face of the cone, moved by far less than a float can show."""
    random = Random(seed)
    columns = [
        {row: fmpq(random.choice([-1, 1, 2, 3])) for row in random.sample(range(12), 3)}
        for _ in range(20)
    ]
    target = {}
    for column in random.sample(columns, 7):
        add_multiple(target, fmpq(10) ** random.randint(-6, 6), column)
    add_multiple(target, fmpq(random.randint(-1, 1), 10**40), {random.randrange(12): fmpq(1)})
    return columns, target


@pytest.mark.slow
@pytest.mark.parametrize("proposal", ["HiGHS", "nonsense"])
def test_each_answer_proves_itself(proposal, monkeypatch):
    if proposal == "nonsense":
        monkeypatch.setattr(revised_simplex, "_proposed_basis", lambda *_: [0] * 12)
    outcomes = set()
    for columns, target in map(program, range(60)):
        answer = large_nonnegative_solution(columns, target, UNITS, Effort(seconds=600))
        outcomes.add(answer.solution is None)
        if answer.solution is None:
            *sums, needed = (
                sum(answer.weights.get(row, 0) * n for row, n in vector.items())
                for vector in [*columns, target]
            )
            assert max(sums) <= 0 < needed
        else:
            total = {}
            for j, x in answer.solution.items():
                add_multiple(total, x, columns[j])
            assert total == target and min(answer.solution.values()) > 0
    assert outcomes == {False, True}


def test_it_stops_at_the_time_limit():
    with pytest.raises(LimitError):
        large_nonnegative_solution(*program(1), UNITS, Effort(seconds=0))
