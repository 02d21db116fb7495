from dataclasses import replace
from itertools import permutations
from math import prod
from random import Random

import numpy as np
import pytest
from flint import fmpq
from scipy.integrate import solve_ivp
from scipy.optimize import nnls

from sbml_wrdef1.algebra.effort import Effort
from sbml_wrdef1.analysis.realizations.by_kind import find
from sbml_wrdef1.analysis.realizations.kinds.balance import MAX_SIZE
from sbml_wrdef1.analysis.verifier.balance import confirm_balance
from sbml_wrdef1.analysis.verifier.no_other_kind import confirm_no
from sbml_wrdef1.analysis.verifier.steady_state import encloses_steady_state
from sbml_wrdef1.crn.complexes import difference, make_complex
from sbml_wrdef1.crn.errors import VerificationError
from sbml_wrdef1.crn.results import Balance, Edge
from sbml_wrdef1.exporter.report.causes.wording import reason_text
from sbml_wrdef1.importer.sources import load
from tests.analysis.realizations.kinds.networks import (
    EDELSTEIN,
    array,
    model_of,
    random_complexes,
    random_cycles,
    rates_of,
    realized,
)
from tests.importer.reading.tools import read_model

BOTH = pytest.mark.parametrize("kind", ["complex-balanced", "detailed-balanced"])


@BOTH
@pytest.mark.parametrize(
    "network",
    [
        "A+B <-> C, 2, 3",
        "A <-> 2B, 2, 3",
        "2A <-> 3B, 5, 7; B+C <-> D, 1e-6, 1e6",
        "0 <-> 2X, 4, 9",
        "-1X <-> X, 4, 1",
    ],
)
def test_a_reversible_forest_of_deficiency_zero_is_balanced_exactly(network, kind):
    found = realized(model_of(network), kind)
    state = found.balance.steady_state
    flux = {e: k * prod(state[x] ** n for x, n in e.source) for e, k in found.rates.items()}
    assert found.balance.residual is None
    assert all(flux[y, z] == flux[z, y] for y, z in flux)


@BOTH
@pytest.mark.parametrize(
    ("network", "amount"), [("0 <-> 2X, 2, 1", 2**0.5), ("0 <-> 1.5X, 2, 1", 2 ** (2 / 3))]
)
def test_an_irrational_steady_state_comes_with_its_residual(network, amount, kind):
    balance = realized(model_of(network), kind).balance
    assert float(balance.steady_state["X"]) == pytest.approx(amount, rel=1e-14)
    assert 0 < balance.residual < 1e-14


def test_a_triangle_is_detailed_balanced_only_under_wegscheiders_condition():
    triangle = "A <-> B, 1e6, 1e-6; B <-> C, 2, 3; C <-> A, 3e-6, {}"
    assert find(model_of(triangle.format("2e6")), "detailed-balanced").exists
    off = model_of(triangle.format("2000000." + "0" * 80 + "1"))
    assert find(off, "detailed-balanced").exists is False
    assert find(off, "complex-balanced").exists


@BOTH
@pytest.mark.parametrize(
    "network",
    [
        EDELSTEIN,
        "0 <-> X, 6, 11; 2X <-> 3X, 6, 1",
        "0 <-> X, 1, 9; 2X <-> 3X, 6, 1",
        "0 <-> 0.5X, 1, 9; X <-> 1.5X, 6, 1",
        "0 <-> X, 1e-6, 1; 2X <-> 3X, 1e6, 1e-6",
        "0 <-> X, 1, 3; 2X <-> 3X, 3, 1",  # x' = (1 − x)³, but balance gives linear stability.
    ],
)
def test_multistable_and_degenerate_systems_are_not_balanced(network, kind):
    verdict = find(model_of(network), kind)
    assert verdict.exists is False and verdict.reason.kind == f"not-{kind}"


@BOTH
def test_an_irrational_degenerate_steady_state_gets_no_guess(kind):
    verdict = find(model_of("0 <-> 2X, 8, 12; 4X <-> 6X, 6, 1"), kind)  # x' = 2(2 − x²)³
    assert verdict.exists is None and "may be degenerate" in reason_text(verdict.reason)


@pytest.mark.parametrize(("rate", "exists"), [("0.499999", False), ("0.5", True), ("1", True)])
def test_horn_and_jacksons_square(rate, exists):
    """At X = Y = 1 the flux into 3X and 3Y is 2 or more, and the flux out is 4·rate at most."""
    square = f"2X+Y -> 3X; 3X -> X+2Y, {rate}; X+2Y -> 3Y; 3Y -> 2X+Y, {rate}"
    assert find(model_of(square), "complex-balanced").exists is exists


@BOTH
@pytest.mark.parametrize("irrational", [False, True])
@pytest.mark.parametrize("seed", range(15))
def test_planted_balance_is_found_over_twelve_orders_of_magnitude(seed, irrational, kind):
    random = Random(seed)
    complexes = random_complexes(random, 6)
    state = {"X": fmpq(2), "Y": fmpq(3, 7)}
    rates = {}
    for _ in range(4):
        cycle = random.sample(complexes, 2 if kind == "detailed-balanced" else 3)
        flux = fmpq(random.randint(1, 999)) * fmpq(10) ** random.randint(-6, 6)
        for y, z in zip(cycle, [*cycle[1:], cycle[0]], strict=True):
            rates[y, z] = rates.get((y, z), 0) + flux / prod(state[x] ** n for x, n in y)

    def stretched(y):  # Doubling every exponent takes the state to its square root.
        return make_complex({x: n * (1 + irrational) for x, n in y})

    model = model_of({Edge(*map(stretched, edge)): rate for edge, rate in rates.items()})
    assert (realized(model, kind).balance.residual is not None) is irrational


@BOTH
def test_a_long_chain_with_irrational_amounts_needs_no_search(kind):
    chain = "; ".join(f"X{i} <-> X{i + 1}" for i in range(MAX_SIZE))
    balance = realized(model_of(f"0 <-> 2X0, 2, 1; {chain}"), kind).balance
    assert [float(n) for n in balance.steady_state.values()] == pytest.approx(
        [2**0.5] * (MAX_SIZE + 1)
    )


def test_a_stiff_biomodel_of_deficiency_78_is_decided(data):
    """Reversible as written, with steady amounts that span 26 orders of magnitude."""
    model = read_model(load(data / "biomodels" / "BIOMD0000000183.xml"))
    assert find(model, "complex-balanced", effort=Effort(seconds=600)).exists is not None


def imbalance_in_floats(system, kind):
    """The least that any rates leave at the steady state to which SciPy's integrator gets."""
    complexes = list(system.net_vectors)
    exponents = array(system, [dict(y) for y in complexes])
    w = array(system, list(system.net_vectors.values()))

    def slope(_, logs):
        return w @ np.exp(logs @ exponents) / np.exp(logs)

    logs = solve_ivp(slope, (0, 1e5), np.zeros(len(w)), "LSODA", rtol=1e-11, atol=1e-11).y[:, -1]
    edges = list(permutations(complexes, 2))
    rows = [
        array(system, [difference(z, y) if y == s else {} for y, z in edges]) for s in complexes
    ]
    if kind == "complex-balanced":
        rows.append([[(y == s) - (z == s) for y, z in edges] for s in complexes])
    else:
        rows.append([[(e == pair) - (e == pair[::-1]) for e in edges] for pair in edges])
    net = (w * np.exp(logs @ exponents)).T.ravel()
    return nnls(np.vstack(rows), np.append(net / abs(net).max(), [0] * len(rows[-1])))[1]


@BOTH
@pytest.mark.parametrize("seed", range(40))
def test_the_verdict_agrees_with_floating_point(seed, kind):
    random = Random(seed)
    model = model_of(random_cycles(random, random_complexes(random, 5, "XY"[: 1 + seed % 2], 4)))
    assert find(model, kind).exists is bool(imbalance_in_floats(model.system, kind) < 1e-8)


def test_the_verifier_rejects_a_false_balance():
    with pytest.raises(VerificationError):
        confirm_balance("complex-balanced", rates_of("0 <-> X, 2, 1"), Balance({"X": fmpq(3)}))
    state = dict.fromkeys("ABC", fmpq(1))
    with pytest.raises(VerificationError):
        confirm_balance("detailed-balanced", rates_of("A -> B; B -> C; C -> A"), Balance(state))


def test_the_verifier_accepts_a_box_only_around_a_steady_state():
    system = model_of("0 <-> 2X, 2, 1; Y <-> Z").system
    centre = {"X": fmpq(141421, 100000), "Y": fmpq(5), "Z": fmpq(5)}  # 2.5e-6 below √2
    assert encloses_steady_state(system, centre, fmpq(3, 10**6))
    assert not encloses_steady_state(system, centre, fmpq(2, 10**6))
    assert not encloses_steady_state(system, centre, fmpq(0))


@BOTH
def test_the_verifier_rejects_a_spoiled_no(kind):
    model = model_of(EDELSTEIN)
    reason = find(model, kind).reason
    state = reason.certificate["steady_state"]
    for spoiled in (
        {"steady_state": state | {"A": 2 * state["A"]}},
        {"complexes": []},
        {"complexes": [{"complex": y, "weights": w} for y, w in model.system.net_vectors.items()]},
    ):
        with pytest.raises(VerificationError):
            confirm_no(model, kind, replace(reason, certificate=reason.certificate | spoiled))
