"""The equations in floats, for many states at once. What they show is proposed, never proved."""

from .equations import Equations, Evaluation, NodeValues
from .functions import Array
from .poles import Poles

__all__ = ["Array", "Equations", "Evaluation", "NodeValues", "Poles"]
