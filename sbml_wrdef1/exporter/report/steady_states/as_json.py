"""What `steady-states --json` prints. docs/formats.md describes every key."""

from dataclasses import asdict

from ....crn.formula import show_formula
from ....crn.notation import show_number
from ....crn.rationals import to_fmpq
from ....crn.states import SteadyState
from ....crn.steady_states import ConservationLaw, SteadyStateAnalysis
from ....crn.uniqueness import NoSteadyState
from ....crn.witness import Witness
from ..json_values import SCHEMA, Json, exact_json
from .no_rest import piling_up


def steady_states_json(found: SteadyStateAnalysis) -> Json:
    model, capacity, uniqueness = found.model, found.capacity, found.uniqueness
    return {
        "schema": SCHEMA,
        "model": {"id": model.id, "name": model.label.name},
        "assumptions": list(model.assumptions),
        "obstacles": [asdict(obstacle) for obstacle in found.obstacles],
        "variables": list(found.variables),
        "left_out": list(found.left_out),
        "fixed": list(found.fixed),
        "conservation_laws": [_law(law) for law in found.laws],
        "count": asdict(found.count),
        "states": [_state(state) for state in found.search.proved],
        "beyond_poles": [_state(state) for state in found.search.beyond_poles],
        "negative_states": [_state(state) for state in found.search.negative],
        "complete": found.is_complete,
        "with_zeros": {
            "complete": found.boundary.is_complete,
            "has_all_faces": found.boundary.has_all_faces,
            "open_faces": [list(f.zeros) for f in found.boundary.faces if not f.is_settled],
        },
        "unproved": [
            {"amounts": dict(state.amounts), "isolated": state.isolated, "reached": state.reached}
            for state in found.search.unproved
        ],
        "falling_sum": uniqueness.none and _falling_sum(found, uniqueness.none),
        "region": [show_formula(statement) for statement in uniqueness.region],
        "capacity": {
            "answer": capacity.answer,
            "conditions": list(capacity.conditions),
            "witness": capacity.witness and _witness(capacity.witness),
            "proof": capacity.proof,
        },
        "switch": {
            "answer": True if found.switch else None,
            "witness": found.switch and _witness(found.switch),
        },
        "robust": list(uniqueness.robust),
        "out_of_time": found.out_of_time,
        "out_of_steps": list(found.out_of_steps),
    }


def _law(law: ConservationLaw) -> Json:
    return {
        "weights": {x: str(to_fmpq(weight)) for x, weight in law.weights.items()},
        "total": None if law.total is None else show_number(law.total),
        "rounded": law.rounded,
    }


def _state(state: SteadyState) -> Json:
    return {
        "amounts": dict(state.amounts),
        "concentrations": dict(state.concentrations),
        "positive": state.positive,
        "stable": state.stable,
        "reached": state.reached,
        "eigenvalues": [[z.real, z.imag] for z in state.eigenvalues],
        "fluxes": dict(state.fluxes),
        "left_out": dict(state.left_out),
        "below_zero": list(state.below_zero),
    }


def _falling_sum(found: SteadyStateAnalysis, none: NoSteadyState) -> Json:
    return {
        "weights": exact_json(none.weights),
        "stopping": list(none.stopping),
        "running_out": list(none.running_out),
        "piling_up": piling_up(found, none),
    }


def _witness(witness: Witness) -> Json:
    return {
        "values": {id: show_number(value) for id, value in witness.values.items()},
        "states": [_state(state) for state in witness.states],
    }
