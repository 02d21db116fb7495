"""Steady states with proof, and exact weakly reversible realizations, of SBML models.

The names in `__all__` are the public interface. The subpackages are not.
"""

from .lazy_import import __dir__ as __dir__
from .lazy_import import __getattr__ as __getattr__

__all__ = [
    "Annotation",
    "Capacity",
    "Comparison",
    "Cone",
    "ConservationLaw",
    "Count",
    "Cycle",
    "Diagram",
    "Difference",
    "Drawing",
    "Error",
    "Fate",
    "InputError",
    "LimitError",
    "LongRun",
    "Matrices",
    "Network",
    "NoRealizationError",
    "NoWitnessError",
    "Obstacle",
    "Parametrization",
    "Ray",
    "Reaction",
    "Realization",
    "Reason",
    "Report",
    "SteadyState",
    "SteadyStates",
    "UnsupportedError",
    "Verdict",
    "Witness",
    "__version__",
    "analyze",
    "annotate",
    "cone",
    "draw",
    "long_run",
    "matrices",
    "read_annotation",
    "realize",
    "scan",
    "steady_states",
    "verify",
]
