"""A model's equations in floats, and methods for them. These propose, and never prove."""

from .functions import Array, Indices, Mask
from .node_values import NodeValues
from .poles import Poles
from .vector_field import Evaluation, VectorField
from .vector_field import VectorField as Equations

__all__ = [
    "Array",
    "Equations",
    "Evaluation",
    "Indices",
    "Mask",
    "NodeValues",
    "Poles",
    "VectorField",
]
