"""The parts of a diagram's effort, and the limit that cut one of them short."""

from ...algebra.effort import Effort
from ...crn.diagram import Limit


def share(effort: Effort, part: float) -> Effort:
    """Return a part of the steps and the time that are left. It knows if its steps run out."""
    steps = effort.steps_left
    most = int(part * steps) if steps < float("inf") else None
    return Effort(most, part * effort.seconds_left, within=effort)


def limit_of(*efforts: Effort) -> Limit | None:
    """Return the limit that one of these has reached. Ask as soon as their work has ended."""
    if not all(effort.seconds_left for effort in efforts):
        return "time"
    return "steps" if any(effort.ran_out for effort in efforts) else None
