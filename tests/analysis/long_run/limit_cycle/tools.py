"""The outside tools that judge a witness of an oscillation."""

import basico
import numpy as np
import roadrunner

from tests.exporter.models.realized.tools import copasi

PERIODS, WATCHED, SAMPLES = 300, 12, 6000


def _liveliest(witness):
    ranges = {x: ends for x, ends in witness.cycle.ranges.items() if ends[0] > 0}
    return max(ranges, key=lambda x: ranges[x][1] / ranges[x][0])


def period_of(times, levels):
    """The mean time between rises through the upper part of the range, or NaN if it is at rest."""
    level = levels.min() + 0.9 * np.ptp(levels)
    before = np.flatnonzero((levels[:-1] < level) & (levels[1:] >= level))
    if len(before) < 3 or np.ptp(levels) < 1e-3 * abs(levels).max():
        return np.nan
    rises = times[before] + (level - levels[before]) / np.diff(levels)[before] * np.diff(times)[0]
    return float(np.diff(rises).mean())


def roadrunner_period(content, witness):
    runner = roadrunner.RoadRunner(content.decode())
    runner.integrator.relative_tolerance, runner.integrator.absolute_tolerance = 1e-8, 1e-14
    runner.integrator.maximum_num_steps = 10**6
    settled = PERIODS * witness.period
    runner.simulate(0, settled, PERIODS)
    end = settled + WATCHED * witness.period
    table = runner.simulate(settled, end, SAMPLES, selections=["time", _liveliest(witness)])
    return period_of(table[:, 0], table[:, 1])


def copasi_period(content, witness):
    with copasi(content) as data:
        table = basico.run_time_course(
            start_time=(PERIODS - WATCHED) * witness.period,
            duration=PERIODS * witness.period,
            intervals=SAMPLES * PERIODS // WATCHED,
            use_sbml_id=True,
            r_tol=1e-8,
            model=data,
        )
    return period_of(table.index.to_numpy(), table[_liveliest(witness)].to_numpy())
