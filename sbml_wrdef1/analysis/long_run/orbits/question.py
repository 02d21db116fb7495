"""The fate of the run from the initial values, and the cycles, as a question of `long-run`."""

from dataclasses import replace

from ....algebra.effort import Effort
from ....crn.kinetics import Kinetics
from ....crn.long_run import LongRunAnalysis
from ....crn.orbits import Fate, Orbits
from ....crn.steady_states import SteadyStateAnalysis

MAX_VARIABLES = 1500
"""Telling rest from a saddle takes the eigenvalues of a dense matrix, which limits the size."""


def with_orbits(found: LongRunAnalysis, effort: Effort) -> LongRunAnalysis:
    """Return the analysis with the fate and the cycles."""
    states = found.states
    if (kinetics := _integrable(found)) is None:
        return found
    if states.is_generic:
        return replace(found, orbits=Orbits(Fate(hindrance="made-up-values")))
    reached = _stable_state_reached(states)
    if reached and found.effort == "brief":
        return replace(found, orbits=Orbits(reached))
    if len(kinetics.variables) > MAX_VARIABLES:
        return replace(found, orbits=Orbits(reached or Fate(hindrance="size")))

    from .survey import survey

    orbits = survey(found, kinetics, effort)
    if reached and orbits.fate.hindrance in ("steps", "time"):
        orbits = replace(orbits, fate=reached)
    if states.obstacles and orbits != Orbits():
        left_out = tuple(x for x in states.left_out if x not in kinetics.variables)
        states = replace(
            states, variables=kinetics.variables, fixed=kinetics.fixed, left_out=left_out
        )
    return replace(found, states=states, orbits=orbits)


def _integrable(found: LongRunAnalysis) -> Kinetics | None:
    """Return the equations to run. If no rate reads any variable, none is left out of them."""
    kinds, kinetics = {obstacle.kind for obstacle in found.states.obstacles}, found.model.kinetics
    if "no-dynamics" in kinds and found.states.left_out:
        kinds, kinetics = (
            {obstacle.kind for obstacle in found.source.obstacles},
            found.source.kinetics,
        )
    if kinds - {"time", "non-polynomial"} or not (kinetics and kinetics.variables):
        return None
    return kinetics if kinetics.graph else None


def _stable_state_reached(states: SteadyStateAnalysis) -> Fate | None:
    """Return the fate that the looser run of the search for steady states has shown, if any."""
    reached = [state for state in states.search.proved if state.reached and state.stable]
    return Fate("settles", dict(reached[0].amounts)) if reached else None
