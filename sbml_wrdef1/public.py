"""Where each name of `sbml_wrdef1.__all__` is defined."""

# ruff: noqa: F401
# mypy: implicit-reexport

from .api.analysis import analyze
from .api.annotations import annotate, read_annotation
from .api.comparison import Comparison, verify
from .api.diagram import Diagram, Plane
from .api.drawing import Drawing, draw
from .api.loading import load
from .api.long_run import long_run
from .api.long_run_results import LongRun
from .api.matrices import Cone, Matrices, Ray, cone, matrices
from .api.network import Network, Reaction
from .api.parametrization import Parametrization
from .api.realization import Realization
from .api.realize import realize
from .api.report import Reason, Report, Verdict
from .api.steady_state_results import SteadyStates
from .api.steady_states import steady_states
from .batch.scan import scan
from .crn.comparison import Difference
from .crn.errors import (
    Error,
    InputError,
    LimitError,
    NoRealizationError,
    NoWitnessError,
    UnsupportedError,
)
from .crn.limit_cycle import CycleWitness, HopfPoint, LimitCycle
from .crn.model import Obstacle
from .crn.orbits import Cycle, Fate
from .crn.persistence import Claim, Siphon
from .crn.states import SteadyState
from .crn.steady_states import Capacity, ConservationLaw, Count
from .crn.thresholds import Threshold
from .crn.version import __version__
from .crn.witness import Witness
from .exporter.models.annotation.content import Annotation
