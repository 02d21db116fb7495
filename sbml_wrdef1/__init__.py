"""Exact weakly reversible, low-deficiency realizations of SBML models.

The names in `__all__` are the public interface. The subpackages are not.
"""

from .api.analysis import analyze, realize
from .api.comparison import Comparison, verify
from .api.matrices import Cone, Matrices, cone, matrices
from .api.network import Network, Reaction
from .api.realization import Realization
from .api.report import Report, Verdict
from .crn.errors import Error, InputError, LimitError, NoRealizationError, UnsupportedError
from .crn.version import __version__

__all__ = [
    "Comparison",
    "Cone",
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
    "cone",
    "matrices",
    "realize",
    "verify",
]
