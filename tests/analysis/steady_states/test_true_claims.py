"""Models on which a sentence can easily claim more than is proved, each with its right answer."""

from math import pi, sqrt

import pytest
from pytest import approx

from sbml_wrdef1 import steady_states


def text_of(result):
    return " ".join(str(result).split())


def bounds(result):
    return result.count.at_least, result.count.at_most


def levels(result, x):
    return [state.amounts[x] for state in result.states]


RULES = """species A, B, C; A := At - 2*C; B := Bt - C
=> C; kf*A^2*B - kr*C
At = 1; Bt = 3; kf = 1; kr = 1; C = 0"""
POOL = "B -> A; 6 - 11*A + 6*A^2 - A^3\nA = 0.5; B = 1"


@pytest.mark.parametrize("reduce", [False, True])
@pytest.mark.parametrize(
    ("model", "x", "level", "negative"), [(RULES, "C", 0.325553, "A"), (POOL, "A", 1, "B")]
)
def test_no_state_counts_at_which_a_rule_or_a_total_makes_a_species_negative(
    model, x, level, negative, reduce
):
    result = steady_states(model, reduce=reduce, capacity=False)
    assert bounds(result) == (1, 1) and levels(result, x) == [approx(level, rel=1e-5)]
    assert result.switch is None and result.complete
    others = result.to_dict()["negative_states"]
    assert [state["below_zero"] for state in others] == [[negative]] * 2


def test_no_witness_has_a_negative_species():
    """With A and B positive, the rate of 2A + B <-> C falls as C rises, whatever the values."""
    result = steady_states(RULES, effort=0.2)
    assert result.capacity.witness is None and result.switch is None


def test_a_larger_total_admits_the_states_that_it_left_out():
    assert bounds(steady_states(POOL, values={"B": 3}, capacity=False)) == (3, 3)


def test_a_species_that_stands_for_a_supply_can_be_held():
    text = text_of(steady_states(POOL, capacity=False))
    assert 'If B stands for an unlimited supply, hold it with clamp="B"' in text
    assert "bounded" not in text.partition("Steady states")[0]
    assert bounds(steady_states(POOL, clamp="B", capacity=False)) == (3, 3)


def test_a_run_that_stops_on_a_line_is_not_said_to_reach_its_end():
    """B falls like 1/t, so A, which it drains at the rate B²/2, stays at 1.394."""
    model = "2 B => B; B^2/(1 + B)\nA + B => ; A*B^2/(2 + B^2)\nA = 3; B = 3"
    assert not any(state.reached for state in steady_states(model, capacity=False).states)


def test_a_rule_for_a_parameter_or_for_a_species_that_starts_negative_may_be_negative():
    cubic = "species C; => C; 6 - 11*C + 6*C^2 - C^3; C = 0.5\n"
    for rule in ("d := 1.5 - C", "species V; V := -70 - C"):
        assert bounds(steady_states(cubic + rule, capacity=False)) == (3, 3)


def test_a_theorem_gives_no_state_at_which_a_species_is_negative():
    result = steady_states("species A, C; => C; 1; C => ; C; A := 0.5 - C; C = 0")
    assert bounds(result) == (0, 0)
    assert "A simulation ends at a stable steady state with A below zero" in text_of(result)


@pytest.mark.parametrize(
    ("values", "robust"),
    [
        ("S = 990; I = 10; N = S + I", ()),
        ("S = N - I; I = 10; N = 1000", ()),
        ("S = 990; I = 10; N = 1000", ("S",)),
    ],
)
def test_nothing_is_robust_if_a_total_is_in_a_law(values, robust):
    model = f"S + I => 2 I; b*S*I/N\nI => S; g*I\nb = 0.3; g = 0.1; {values}"
    assert steady_states(model, capacity=False).robust == robust


def test_a_sum_with_irrational_weights_is_conserved():
    result = steady_states("x' = y - x; y' = sqrt(2)*(x - y); x = 1; y = 2")
    [law], [state] = result.conservation_laws, result.states
    assert float(law.weights["x"] / law.weights["y"]) == approx(sqrt(2)) and law.rounded
    assert state.amounts == approx({"x": sqrt(2), "y": sqrt(2)}) and state.stable
    assert state.eigenvalues == (approx(-1 - sqrt(2)),)


def test_only_what_grows_is_said_to_pile_up():
    result = steady_states("0 -> A, A + B -> 2B")
    assert result.to_dict()["falling_sum"]["piling_up"] == ["B"]
    assert "B grows without bound, and A tends to zero" in text_of(result)


def test_a_fading_inflow_piles_nothing_up():
    """x′ = 1/(1 + y) never stops, but x tends to ln 2, as y = exp(t)."""
    result = steady_states("x' = 1/(1 + y); y' = y + x/(1 + x)/10^9; x = 0; y = 1")
    assert result.to_dict()["falling_sum"]["piling_up"] == []
    assert "In a simulation, y grows without bound." in text_of(result)


def test_a_product_within_a_total_is_not_said_to_keep_growing():
    result = steady_states("A -> B; k*A\nA = 1; B = 0; k = 1")
    assert result.states[0].left_out == {"B": 1}
    for text in (text_of(result), text_of(steady_states("S + I -> 2I, I -> R"))):
        assert "is bounded by a conserved total" in text and "growing" not in text


@pytest.mark.parametrize(("x", "reached"), [(4.2, False), (4.00001, False), (4, True)])
def test_a_run_ends_at_a_centre_only_if_it_starts_there(x, reached):
    model = f"x' = 1.1*x - 0.4*x*y; y' = 0.1*x*y - 0.4*y; x = {x}; y = 2.75"
    assert steady_states(model).states[0].reached == reached


def test_a_cycle_around_a_stable_state_is_not_passed_over():
    model = """x' = (x - 3)*g - (y - 3); y' = (y - 3)*g + (x - 3)
    g := -(r - 1)*(r - 4); r := (x - 3)^2 + (y - 3)^2; x = 4.5; y = 3"""
    result = steady_states(model, capacity=False)
    assert [(state.stable, state.reached) for state in result.states] == [(True, False)]
    assert "still oscillating" in text_of(result)


def test_a_start_that_is_not_given_hides_no_state_beyond_a_pole():
    result = steady_states("x' = (3 - x)/(x - 1)")
    assert bounds(result) == (1, 1) and levels(result, "x") == [3] and result.states[0].stable
    assert not steady_states("x' = (3 - x)/(x - 1); x = 0.5").states


def test_stable_states_on_two_sides_of_a_pole_are_no_switch():
    result = steady_states("x' = (2 - x)*(4 - x)/((x - 1)*(3 - x))")
    assert [state.stable for state in result.states] == [True, True]
    assert result.switch is None and result.capacity.answer is None


def test_a_concentration_settles_in_a_growing_cell():
    model = "compartment V = 1; V' = 0.1*V; species X in V = 0\n=> X; V*2\nX => ; V*0.9*X"
    text = text_of(steady_states(model))
    assert "the concentration of X settles at about 2" in text and "runs out" not in text


def test_a_saturated_outflow_is_named_as_the_cause():
    text = text_of(steady_states("x' = 3 - 2*x/(1 + x); x = 1"))
    assert "x grows without bound: the outflow of x levels off at 2, below its inflow of 3" in text


def test_the_report_says_that_negative_states_are_not_covered():
    result = steady_states("x' = 4*x - x^3; x = 1")
    assert levels(result, "x") == [2, 0]
    assert "States with negative values are not covered" in text_of(result)


@pytest.mark.parametrize(
    ("model", "roots"),
    [
        ("dx/dt = arcsin(sin(pi/2)) - x", [pi / 2]),
        ("dx/dt = arccos(cos(pi)) - x", [pi]),
        ("x' = 1 + (ln(k) - ln(2))^1.5 - x; k = 2; x = 0.5", [1]),
        ("x' = 1 + ((x - 1)^2)^1.5 - x; x = 0.5", [1, 2]),
    ],
)
def test_an_argument_may_lie_on_the_edge_of_a_domain(model, roots):
    assert levels(steady_states(model, capacity=False), "x") == approx(roots)


def test_an_argument_just_outside_a_domain_is_an_obstacle():
    assert steady_states("dx/dt = arcsin(sin(pi/2) + 10^-30) - x").obstacles


def test_an_empty_pool_rules_states_out_only_for_the_totals_that_are_missing():
    result = steady_states("S + E -> C; S*E - C\nE = 0; C = 0")
    assert "no positive steady state, whatever its missing totals" in text_of(result)


def test_a_run_does_not_jump_the_pole_of_a_saturated_rate(data):
    """Glycogen falls at a fixed rate from 4.8 to 6e-7. RoadRunner settles there."""
    [state] = steady_states(data / "biomodels" / "BIOMD0000000482.xml", capacity=False).states
    assert state.reached


def test_a_falling_sum_has_small_weights(data):
    found = steady_states(data / "biomodels" / "BIOMD0000000163.xml").to_dict()["falling_sum"]
    assert max(abs(int(weight)) for weight in found["weights"].values()) < 10
    assert found["piling_up"] == ["TGF_beta"]


@pytest.mark.parametrize("rate", ["x*(x - 1e-40)*(1e40 - x)", "ln(x) - 1e-50*x"])
def test_a_run_towards_a_distant_state_is_not_said_to_grow_without_bound(rate):
    found = steady_states(f"x' = {rate}; x = 3", capacity=False)
    assert any(state.stable and state.amounts["x"] > 1e39 for state in found.states)
    assert "without bound" not in str(found)
