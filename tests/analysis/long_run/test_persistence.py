import random
from functools import cache

import numpy as np
import pytest
from scipy.integrate import solve_ivp

import sbml_wrdef1
from sbml_wrdef1.algebra.effort import Effort
from sbml_wrdef1.analysis.long_run.persistence.claims import with_persistence
from sbml_wrdef1.analysis.long_run.questions import analyze_long_run
from sbml_wrdef1.analysis.steady_states.count_and_capacity import analyze_steady_states
from sbml_wrdef1.api.inputs import read
from sbml_wrdef1.crn.long_run import LongRunAnalysis
from sbml_wrdef1.exporter.report.long_run.whole import whole_answer

FUTILE_CYCLE = "S + E <-> C -> P + E, P + F <-> D -> S + F"
EDELSTEIN = (
    "A' = 8.5*A - A^2 - A*B + C; B' = 2*C - A*B - 0.2*B; C' = A*B + 0.2*B - 2*C; "
    "A = 1; B = 29; C = 1"
)


def competitors(a, b):
    return "; ".join(
        f"{x}' = {x}*(1 - {x} - {a}*{y} - {b}*{z})" for x, y, z in ("xyz", "yzx", "zxy")
    )


@cache
def studied(text):
    model = read(text, {})
    states = analyze_steady_states(model, "brief", Effort(), capacity=False)
    return with_persistence(LongRunAnalysis(model, states, "brief"), Effort())


def report(text):
    answer = whole_answer(analyze_long_run(read(text, {}), "brief", Effort()))
    return " ".join([*answer.sentences, *(p for part in answer.parts for p in part.paragraphs)])


def answers(text):
    found = studied(text).persistence
    return found.bounded.answer, found.persistent.answer, found.globally_stable.answer


@pytest.mark.parametrize(
    "text",
    [
        "A <-> B <-> C",
        "A + B <-> C",
        "A + B <-> C, C + D <-> E, E + F <-> G, G + H <-> I",  # rank four, four classes
        FUTILE_CYCLE,  # Angeli and Sontag 2008
        "x' = a - b*x; y' = c*x/(K + x) - d*y; z' = e/(1 + y^2) - f*z",  # a cascade
        "x' = r*x*(1 - x/K)",
    ],
)
def test_globally_stable_for_all_values(text):
    found = studied(text).persistence
    for claim in found.bounded, found.persistent, found.globally_stable:
        assert (claim.answer, claim.for_all_values) == (True, True)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (EDELSTEIN, (True, True, False)),
        ("x' = x*(1 - y); y' = y*(x - 1)", (True, True, False)),  # Lotka and Volterra
        (competitors(0.8, 1.3), (True, False, False)),  # May and Leonard
        ("S + I -> 2I, I -> R", (True, False, None)),
        ("S' = 1 - 3*S*I - S; I' = 3*S*I - 2*I", (True, True, True)),
        ("S' = 1 - S*I - S; I' = S*I - 2*I", (True, False, None)),
        ("A' = B - A*B; B' = A*B - B; A = 2; B = 1", (True, True, True)),
        ("x' = x*(x - 1)*(3 - x)", (True, False, False)),  # an Allee effect
        ("x' = 1 + x", (False, True, False)),
        ("x' = 3 - 2*x/(1 + x)", (False, True, False)),
        ("x' = 1 - 4*x + x^2*y; y' = 3*x - x^2*y", (None, None, False)),  # the Brusselator
    ],
)
def test_textbook_models(text, expected):
    for answer, right in zip(answers(text), expected, strict=True):
        assert answer == right or right is None


@pytest.mark.parametrize(
    ("text", "never"),
    [
        (competitors(0.8, 1.1), (False, False, False)),  # Here the positive state attracts.
        ("S' = 1 - 2*S*I - S; I' = 2*S*I - 2*I", (False, True, True)),  # R = 1
        ("x' = 1 - y; y' = x - y", (False, True, True)),  # x turns negative from y = 9.
        ("x' = 1/(2 - x) - x/9", (True, None, True)),  # It runs into the pole.
        ("x' = x - 2*x^0.5 - x^2", (False, True, True)),  # It reaches zero in finite time.
        ("x' = 1 + x^2 - 3*x", (True, False, True)),  # It blows up from x = 3.
        ("x' = 1 - x*y; y' = -y", (True, True, True)),  # The loss of x fades.
        ("x' = y - x; y' = 2*x - y", (True, False, True)),
        ("x' = 1 - x; x = -1", (False, False, True)),  # It does not start positive.
    ],
)
def test_a_missing_hypothesis_gives_no_wrong_answer(text, never):
    for answer, wrong in zip(answers(text), never, strict=True):
        assert answer is None or answer != wrong


@pytest.mark.parametrize("rate", ["y", "x*y", "2 - x"])
def test_a_species_that_a_rule_takes_to_zero_is_not_called_persistent(rate):
    assert answers(f"species x, y; x' = {rate}; y := 1 - x; x = 0.5") == (True, None, None)


def test_a_species_that_a_rule_sets_is_named_as_not_covered():
    text = "species x, y; x' = y - x; y := 1 - x; x = 0.2"  # Both settle at 1/2.
    assert answers(text) == (True, True, True)
    assert "does not cover y" in report(text)


def test_a_siphon_that_holds_a_total_with_irrational_weights_is_not_critical():
    [siphon] = studied("x' = y - x; y' = sqrt(2)*(x - y); x = 1; y = 2").persistence.siphons.found
    assert (siphon.species, siphon.critical) == (("x", "y"), False)


@pytest.mark.parametrize(("gain", "blows_up"), [("x*y", False), ("x*y + y^2", True)])
def test_a_species_is_not_said_to_run_out_in_a_run_that_ends_first(gain, blows_up):
    said = report(f"x' = -x; y' = {gain}; x = 1; y = 5")
    assert "x runs out" in said
    assert ("x runs out unless the run blows up" in said) == blows_up


def test_a_predator_that_needs_its_prey_is_not_just_said_to_fail():
    said = report("x' = x - x*y; y' = b*y + x*y - y; b = 0.5; x = 1; y = 2")
    assert "y cannot invade without x: R = b = 0.5" in said


def test_an_answer_for_made_up_values_is_not_given():
    assert answers("A + B -> 2B, B -> A") == (True, None, None)


def test_an_answer_for_all_values_names_the_signs_that_it_needs():
    claim = studied("x' = a - (b - c)*x; a = 1; b = 2; c = 1").persistence.bounded
    assert (claim.answer, claim.for_all_values, claim.conditions) == (True, True, ("b - c > 0",))
    claim = studied("x' = 1 + c*x - b*x; b = 2; c = 1").persistence.bounded
    assert (claim.answer, claim.for_all_values) == (True, False)


def test_more_effort_settles_what_a_limit_stopped():
    stopped = sbml_wrdef1.long_run(FUTILE_CYCLE, effort=1e-5).persistent
    assert stopped.answer is None
    assert "--effort" in stopped.reason
    assert sbml_wrdef1.long_run(FUTILE_CYCLE).persistent.answer


def test_a_bounded_model_with_no_critical_siphon_has_a_state():
    assert "exactly one positive steady state" in str(sbml_wrdef1.steady_states(FUTILE_CYCLE))


def test_a_realization_says_what_follows_for_the_runs():
    sbml = sbml_wrdef1.realize("A + B <-> C", kind="deficiency-zero").to_sbml()
    assert "Every positive run ends at it" in " ".join(str(sbml).split())


def random_model(rng):
    """Equations with saturating and mass-action laws, and a function that evaluates them."""
    names, rows = "ABC", {x: ["0"] for x in "ABC"}
    for _ in range(rng.randint(3, 6)):
        left, right = (rng.choices(names, k=rng.choice([0, 1, 1, 1, 2])) for _ in range(2))
        for source, target in [(left, right), (right, left)][: rng.choice([1, 2])]:
            law = "*".join([str(rng.randint(1, 4)), *source])
            law += f"/(1 + {rng.choice(names)})" * (rng.random() < 0.2)
            for x in names:
                if change := target.count(x) - source.count(x):
                    rows[x].append(f"({change})*{law}")
    sides = [" + ".join(row) for row in rows.values()]
    text = "; ".join(f"{x}' = {side}; {x} = 1" for x, side in zip(names, sides, strict=True))
    code = compile(f"[{', '.join(sides)}]", "", "eval")
    return text, lambda _, x: eval(code, dict(zip(names, x, strict=True)))


@pytest.mark.parametrize("seed", range(40))
def test_runs_from_random_starts_do_as_the_claims_say(seed):
    text, rates = random_model(rng := random.Random(seed))
    found = studied(text)
    states, (bounded, persistent, stable) = found.states, answers(text)
    if states.variables != ("A", "B", "C") or not (bounded or stable):
        return
    start = np.ones(3)
    for _ in range(3):  # A step along the velocity at any point keeps the totals.
        step = np.array(rates(0, [rng.uniform(0.1, 3) for _ in range(3)]), float)
        start += rng.uniform(-0.3, 0.3) * step / max(1e-9, abs(step).max())
    run = solve_ivp(rates, (0, 1e5), start, "LSODA", t_eval=[1e4, 1e5], rtol=1e-9, atol=1e-12)
    early, late = run.y.T
    assert late.max() < 1.5 * early.max() + 1e-6
    if persistent is not None:
        assert persistent == (late.min() > 1e-6 and (late > 0.7 * early).all())
    if stable:
        assert late == pytest.approx(list(states.positive_states[0].amounts.values()), rel=1e-4)
