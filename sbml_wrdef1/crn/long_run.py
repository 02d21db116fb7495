"""All that is known about what one model does in the long run."""

from dataclasses import dataclass, field

from .limit_cycle import LimitCycle
from .model import Model
from .orbits import Orbits
from .persistence import Persistence
from .steady_states import EffortLevel, SteadyStateAnalysis
from .thresholds import Thresholds


@dataclass(frozen=True)
class LongRunAnalysis:
    """The answers of `long-run`. Each question has a field, whose default is "not decided"."""

    source: Model
    """The model as it was read."""
    states: SteadyStateAnalysis
    """The steady states, which the other answers build on. It has the obstacles too."""
    effort: EffortLevel
    out_of_time: bool = False
    persistence: Persistence = field(default_factory=Persistence)
    thresholds: Thresholds = field(default_factory=Thresholds)
    orbits: Orbits = field(default_factory=Orbits)
    limit_cycle: LimitCycle = field(default_factory=LimitCycle)

    @property
    def model(self) -> Model:
        """The reduced model, which the answers are about."""
        return self.states.model
