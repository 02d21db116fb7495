"""Compare what a report says with a long run of the same model in RoadRunner."""

from itertools import pairwise

import numpy as np
import roadrunner

TIMES = np.append(0, np.geomspace(1e-2, 1e9, 45))


def long_run(sbml, ids):
    """Return RoadRunner at the end of a run, and the amounts on the way as far as it came."""
    roadrunner.Logger.disableLogging()
    runner = roadrunner.RoadRunner(sbml)
    runner.integrator.relative_tolerance, runner.integrator.absolute_tolerance = 1e-9, 1e-16
    runner.integrator.maximum_num_steps = 20_000
    rows = [[runner[x] for x in ids]]
    try:
        for start, end in pairwise(TIMES.tolist()):
            runner.oneStep(start, end - start, start == 0)
            rows.append([runner[x] for x in ids])
    except RuntimeError:
        pass
    return runner, np.array(rows)


def contradictions(result, sbml):
    """Return the claims that the run refutes, and those that it confirms."""
    found, ids = result._found, list(result.variables)
    runner, path = long_run(sbml, ids)
    last, peaks = path[-1], abs(path).max(axis=0)

    def is_near(amounts, share=1e-3):
        return (abs(last - amounts) <= share * abs(last) + 1e-6 * peaks + 1e-14).all()

    is_whole = len(path) == len(TIMES) and np.isfinite(last).all()
    rests = is_whole and is_near(path[-5], 1e-7)
    states = found.search.proved + found.search.negative + found.search.beyond_poles
    ends = [s for s in states if rests and is_near(list(s.amounts.values()))]
    holds = {}
    if rests and (reached := [s for s in states if s.reached]):
        holds["a simulation ends there"] = reached[0] in ends
    if rests and result.complete and not any(face.is_undefined for face in found.boundary.faces):
        holds["the list is complete"] = bool(ends) or (last < -1e-9 * peaks).any()
    for state in [s for s in ends if s.positive][:1]:
        fluxes = np.array([(runner[id], rate) for id, rate in state.fluxes.items()] or [(0, 0)])
        tolerance = 1e-2 * abs(fluxes).max() + 1e-8 * peaks.max()
        holds["fluxes"] = abs(fluxes[:, 0] - fluxes[:, 1]).max() <= tolerance
        holds["not beyond a pole"] = state not in found.search.beyond_poles
        if state.eigenvalues and state.stable is not None:
            holds["eigenvalues"] = (state.eigenvalues[0].real < 0) == state.stable
    for x, amount in ends[0].left_out.items() if ends else ():
        holds["the totals leave"] = abs(runner[x] - amount) <= 1e-3 * (abs(amount) + peaks.max())
    if run := found.search.restless:
        holds["it does not settle"] = not rests
        for x in run.growing:
            course = path[(abs(path) < 1e60).all(axis=1), ids.index(x)]
            holds[f"{x} grows"] = course[-1] > course[-2]
        for x in run.vanishing if is_whole else ():
            holds[f"{x} tends to zero"] = last[ids.index(x)] <= 1e-2 * peaks[ids.index(x)]
    none = found.uniqueness.none
    if none and rests and last.min() >= -1e-9:
        holds["the sum never slows"] = not none.never_slows
        if none.running_out:
            places = [ids.index(x) for x in none.running_out]
            holds["one runs out"] = (last[places] <= 1e-5 * peaks[places] + 1e-14).any()
    return [c for c, ok in holds.items() if not ok], [c for c, ok in holds.items() if ok]
