"""Models with known answers, and the outside tools that judge a witness."""

import basico
import numpy as np
import roadrunner

from sbml_wrdef1.algebra.effort import Effort
from sbml_wrdef1.analysis.steady_states.search.strategy import find_states
from sbml_wrdef1.analysis.steady_states.witness.search import find_witness
from sbml_wrdef1.analysis.structure.conservation import compatibility_class
from sbml_wrdef1.api.inputs import read
from tests.exporter.models.realized.tools import copasi

STEPS = 1_000_000
"""What `steady-states` allows by default."""

EDELSTEIN = """
r1: A -> 2 A; k1*A - k2*A^2
r2: A + B -> C; k3*A*B - k4*C
r3: C -> B; k5*C - k6*B
k1 = 8.5; k2 = 1; k3 = 1; k4 = 1; k5 = 1; k6 = 0.2
A = 1; B = {total}; C = 0
"""
TWO_SITES = (
    "S0 + E <-> ES0, ES0 -> S1 + E, S1 + E <-> ES1, ES1 -> S2 + E, "
    "S2 + F <-> FS2, FS2 -> S1 + F, S1 + F <-> FS1, FS1 -> S0 + F"
)


def witness_of(source, steps=STEPS, **options):
    return find_witness(read(source, options).reduced, Effort(steps))


def positive_states(source, **options):
    """Those that a search finds with no hint."""
    kinetics = read(source, options).reduced.kinetics
    found = find_states(kinetics, compatibility_class(kinetics), Effort(4_000_000))
    return [state for state in found.proved if state.positive]


def same_states(first, second):
    rows = [sorted(list(state.amounts.values()) for state in states) for states in (first, second)]
    return len(first) == len(second) and np.allclose(*rows, rtol=1e-6, atol=0)


def stable_states(witness):
    return [state for state in witness.states if state.stable]


def near(state, witness):
    """A start in the same class: 2% of the way to another state."""
    other = min((s for s in witness.states if s is not state), key=lambda s: bool(s.stable))
    shift = {x: other.amounts[x] - n for x, n in state.amounts.items()}
    share = 0.02 / max(1, *(abs(shift[x]) / n for x, n in state.amounts.items()))
    return {x: n + share * shift[x] for x, n in state.amounts.items()}


def roadrunner_end(content, amounts, end):
    runner = roadrunner.RoadRunner(content.decode())
    runner.integrator.relative_tolerance = 1e-9
    runner.integrator.absolute_tolerance = 1e-12 * min(1, *amounts.values())
    runner.integrator.maximum_num_steps = 10**6
    for x, amount in amounts.items():
        runner[x] = amount
    return list(runner.simulate(0, end, 11, selections=list(amounts))[-1])


def copasi_end(content, amounts, end):
    with copasi(content) as data:
        model = data.getModel()
        species = {entity.getSBMLId(): entity for entity in model.getMetabolites()}
        parameters = {entity.getSBMLId(): entity for entity in model.getModelValues()}
        sizes = dict.fromkeys(amounts, 1.0)
        for x, amount in amounts.items():
            if x in species:
                sizes[x] = species[x].getCompartment().getInitialValue()
                species[x].setInitialConcentration(amount / sizes[x])
                model.updateInitialValues(species[x].getInitialConcentrationReference())
            else:
                parameters[x].setInitialValue(amount)
                model.updateInitialValues(parameters[x].getInitialValueReference())
        table = basico.run_time_course(
            duration=end, intervals=10, use_sbml_id=True, r_tol=1e-9, a_tol=1e-12, model=data
        )
    return [table[x].iloc[-1] * sizes[x] for x in amounts]


def simulators_stay(content, witness, end=1e6):
    """Started near each stable state, both come to rest in it."""
    assert stable_states(witness)
    for state in stable_states(witness):
        for simulate in (roadrunner_end, copasi_end):
            found = simulate(content, near(state, witness), end)
            assert np.allclose(found, list(state.amounts.values()), rtol=1e-3, atol=0), simulate
