"""The search factorizes a large Jacobian with SciPy."""

from sbml_wrdef1 import steady_states
from sbml_wrdef1.analysis.numerics.linear_systems import SPARSE_FROM


def test_a_long_chain_has_its_steady_state():
    steps = [f"x{i} => x{i + 1}; 2*x{i}/(1 + x{i})" for i in range(SPARSE_FROM)]
    chain = "; ".join(["=> x0; 1", *steps, f"x{SPARSE_FROM} => ; x{SPARSE_FROM}"])
    (state,) = steady_states(chain).to_dict()["states"]
    assert all(abs(amount - 1) < 1e-9 for amount in state["amounts"].values())
