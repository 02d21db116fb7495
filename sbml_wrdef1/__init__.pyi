from .public import *  # noqa: F403
from .public import __version__ as __version__
