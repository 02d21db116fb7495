"""All that is known about what one model does in the long run."""

from dataclasses import dataclass, field

from .model import Model
from .orbits import Orbits
from .steady_states import EffortLevel, SteadyStateAnalysis


@dataclass(frozen=True)
class LongRunAnalysis:
    """The answers of `long-run`. Each question has a field, whose default is "not decided"."""

    source: Model
    """The model as it was read."""
    states: SteadyStateAnalysis
    """The steady states, which the other answers build on. It has the obstacles too."""
    effort: EffortLevel
    out_of_time: bool = False
    orbits: Orbits = field(default_factory=Orbits)

    @property
    def model(self) -> Model:
        """The reduced model, which the answers are about."""
        return self.states.model
