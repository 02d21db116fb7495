"""Proofs, in ball arithmetic on the unrounded formulas, of steady states and their stability."""

from ..balls.eigenvalues import Stability
from ..balls.interval_newton import Box
from .enclosure import SteadyStateEquations
from .stability import stability

__all__ = ["Box", "Stability", "SteadyStateEquations", "stability"]
