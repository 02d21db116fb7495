"""Exact weakly reversible, low-deficiency realizations of SBML models.

The names in `__all__` are the public interface. The subpackages are not.
"""

from .api.analysis import analyze, realize
from .api.annotations import Annotation, annotate, read_annotation
from .api.comparison import Comparison, verify
from .api.drawing import Drawing, draw
from .api.matrices import Cone, Matrices, cone, matrices
from .api.network import Network, Reaction
from .api.realization import Realization
from .api.report import Report, Verdict
from .batch import scan
from .crn.errors import Error, InputError, LimitError, NoRealizationError, UnsupportedError
from .crn.version import __version__

__all__ = [
    "Annotation",
    "Comparison",
    "Cone",
    "Drawing",
    "Error",
    "InputError",
    "LimitError",
    "Matrices",
    "Network",
    "NoRealizationError",
    "Reaction",
    "Realization",
    "Report",
    "UnsupportedError",
    "Verdict",
    "__version__",
    "analyze",
    "annotate",
    "cone",
    "draw",
    "matrices",
    "read_annotation",
    "realize",
    "scan",
    "verify",
]
