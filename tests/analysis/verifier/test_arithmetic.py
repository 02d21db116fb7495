"""The verifier's elimination against FLINT's, and its bounds against roots that are known."""

from random import Random

import pytest
from flint import fmpq, fmpq_mat

from sbml_wrdef1.analysis.verifier import linear_algebra
from sbml_wrdef1.analysis.verifier.balance import confirm_balance, refutes_balance
from sbml_wrdef1.analysis.verifier.extra_complex import has_extra_complex
from sbml_wrdef1.analysis.verifier.linear_algebra import kernel_supports, rank
from sbml_wrdef1.analysis.verifier.steady_state import encloses_steady_state, monomial_bounds
from sbml_wrdef1.crn.errors import LimitError, VerificationError
from sbml_wrdef1.crn.results import Balance
from sbml_wrdef1.crn.time_limit import OutOfTimeError, time_limit
from tests.analysis.realizations.kinds.networks import complex_of, model_of, number, rates_of


def state_of(text):
    return dict(zip("XYZ", map(number, text.split()), strict=False))


@pytest.mark.parametrize("modulo_prime", [False, True])
@pytest.mark.parametrize("seed", range(6))
def test_rank_and_supports_agree_with_flint(seed, modulo_prime, monkeypatch):
    random = Random(seed)
    for _ in range(25):
        size, n = random.randint(2, 5), random.randint(1, 5)
        entries = [fmpq(0), fmpq(0), fmpq(1), fmpq(-1), fmpq(2), fmpq(1, 2)]
        columns = [random.choices(entries, k=size) for _ in range(n)]
        for _ in range(2):
            mixed = fmpq_mat([random.choices(entries, k=len(columns))]) * fmpq_mat(columns)
            columns.append(mixed.entries())
        if random.random() < 0.3:
            random.shuffle(columns)
        vectors = [{f"x{i}": e for i, e in enumerate(column) if e} for column in columns]
        reduced, dimension = fmpq_mat(columns).transpose().rref()
        expected = None
        if dimension == n == fmpq_mat(columns[:n]).rank():
            expected = [{i for i in range(n) if reduced[i, j]} for j in (n, n + 1)]
        assert rank(vectors) == dimension
        with monkeypatch.context() as patch:
            if modulo_prime:
                patch.setattr(linear_algebra, "_BASE_STEPS", -(10**6))
            assert kernel_supports(vectors[:n], vectors[n:]) == expected


def test_vectors_that_do_not_span_the_others_are_no_basis():
    assert kernel_supports([state_of("1 1")], [state_of("1 2")]) is None


def test_too_many_points_for_an_extra_complex_is_no_verdict():
    with pytest.raises(LimitError, match="points"):
        has_extra_complex(rates_of("0 <-> 1000X; 0 <-> 1000Y"))


@pytest.mark.parametrize(
    ("network", "state", "residual", "flaw"),
    [
        ("X <-> Y", "2 2", None, None),
        ("X <-> Y", "-1 -1", None, "positive"),
        ("X <-> Y", "0 0", None, "positive"),
        ("0 <-> X; 0 <-> 2Y", "1 -1", None, "positive"),
        ("0 <-> X; Y <-> Z", "1 1 2", None, "is complex-balanced"),
        ("0 <-> X", "0.9999999999999", 1e-13, None),
        ("0 <-> X", "0.9999999999999", None, "is complex-balanced"),
        ("0 <-> X", "0." + "9" * 30, None, "is complex-balanced"),
        ("0 <-> X", "0.9999999999999", 0.99e-13, "as stated"),
        ("0 <-> X", "0.9999999999985", 1.5e-12, "is complex-balanced"),
    ],
)
def test_a_balance_is_as_exact_as_stated(network, state, residual, flaw):
    arguments = "complex-balanced", rates_of(network), Balance(state_of(state), residual)
    if flaw is None:
        confirm_balance(*arguments)
    else:
        with pytest.raises(VerificationError, match=flaw):
            confirm_balance(*arguments)


@pytest.mark.parametrize("kind", ["complex-balanced", "detailed-balanced"])
@pytest.mark.parametrize("weight", ["0.001", "1"])
def test_a_small_excess_spoils_a_proof_against_balance(kind, weight):
    complexes = [{"complex": (), "weights": state_of(weight)}]
    witness = {"steady_state": state_of("1"), "radius": fmpq(0), "complexes": complexes}
    assert not refutes_balance(model_of("0 <-> X").system, kind, witness)


@pytest.mark.parametrize(
    ("network", "centre", "radius", "encloses"),
    [
        ("0 <-> X, 1, 2", "0.5", "0", True),
        ("0 <-> X, 1, 2", "0.4", "0", False),
        ("0 <-> X, 1, 3", "1/3", "0", True),
        ("0 <-> X; 0 <-> Y", "1 2", "0", False),
        ("0 <-> X", "1", "-0.1", False),
        ("X -> 0", "0", "0", False),
        ("X -> 0", "1", "1", False),  # These boxes hold the steady state 0, which is not positive.
        ("X -> 0", "1", "1.5", False),
        ("X <-> Y", "-1 -1", "0", False),
        ("X <-> Y", "1", "0", False),
        ("0 <-> 0.5X", "1", "0", True),
        ("0 <-> 0.5X", "2", "0", False),
        ("0 <-> X, 1000, 1", "1010", "0.011", True),
        ("0 <-> X, 1000, 1", "1010", "0.009", False),
        ("0 <-> X, 1, 1000", "0.00101", "0.011", True),
        ("0 <-> X, 1, 1000", "0.00101", "0.009", False),
        ("X <-> 2Y, 4, 1", "100 20.01", "0.001", True),
        ("X <-> 2Y, 4, 1", "100 20.04", "0.001", False),
        ("0 <-> X, 1.0001, 2; 2X -> 3X", "1", "0.1", False),  # (x − 1)² + 0.0001 has no root.
        ("0 -> X", "1", "0.1", False),
        ("0 -> X, 0.001; 10X -> 9X", "1", "0.15", False),  # Newton's step falls short of the root.
        ("0 <-> X, 1.001, 2; 2X -> 3X", "1.2", "0.1", False),
        ("0 <-> X, 1.001, 2; 2X -> 3X", "1.1", "0.08", False),
        ("0 <-> X, 1.001, 2; 2X -> 3X", "1.1", "0.2", False),
        # x' = 1/x − 1 has its root just outside the box.
        ("-1X -> 0; 0 -> -1X", "0.9", "0.11", False),
        ("0 <-> X, 1.01, 2; 2X -> 3X", "1.2", "0.5", False),
        ("0 <-> X, 1.01, 2; 2X -> 3X", "1.3", "0.2", False),
    ],
)
def test_a_box_around_a_positive_steady_state(network, centre, radius, encloses):
    system = model_of(network).system
    assert encloses_steady_state(system, state_of(centre), number(radius)) is encloses


@pytest.mark.parametrize(
    ("monomial", "centre", "radius", "least", "most"),
    [
        ("2X+Y", "3 5", "0", "45", "45"),
        ("0.5X+Y", "4 5", "0", "10", "10"),
        ("X", "10", "0.001", "9.99", "10.01"),
        ("2X+Y", "10 1", "0.001", "99.7002999", "100.3003001"),
    ],
)
def test_the_bounds_on_a_monomial_hold_and_are_close(monomial, centre, radius, least, most):
    low, high = monomial_bounds(complex_of(monomial), state_of(centre), number(radius))
    slack = fmpq(1, 1000)
    assert number(least) - slack < low <= number(least)
    assert number(most) <= high < number(most) + slack


def test_a_cycle_is_complex_balanced_but_not_detailed_balanced():
    arguments = rates_of("X -> Y; Y -> Z; Z -> X"), Balance(state_of("1 1 1"))
    confirm_balance("complex-balanced", *arguments)
    with pytest.raises(VerificationError, match="detailed-balanced"):
        confirm_balance("detailed-balanced", *arguments)


def test_a_bound_on_a_root_is_not_taken_for_the_root():
    low, _ = monomial_bounds(complex_of("0.5X"), state_of("2"), fmpq(0))
    system = model_of(f"0 <-> 0.5X, {low}, 1").system
    assert not encloses_steady_state(system, state_of("2"), fmpq(0))


@pytest.mark.parametrize(("error", "encloses"), [("0.001", True), ("0.02", False)])
def test_a_box_must_hold_the_states_of_all_coefficients_within_the_errors(error, encloses):
    arguments = model_of("0 <-> X").system, state_of("1"), number("0.01"), {(): state_of(error)}
    assert encloses_steady_state(*arguments) is encloses


@pytest.mark.parametrize(
    "check",
    [
        lambda: has_extra_complex(rates_of("0 <-> 2X")),
        lambda: rank([state_of("1 2"), state_of("3 4")]),
    ],
)
def test_an_exact_check_stops_at_the_time_limit(check):
    with time_limit(-10), pytest.raises(OutOfTimeError):
        check()
