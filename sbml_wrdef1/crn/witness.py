"""Parameter values at which a model has several positive steady states."""

from dataclasses import dataclass, field
from fractions import Fraction

from .states import SteadyState


@dataclass(frozen=True)
class Witness:
    """Values at which a model has several positive steady states with the same totals.

    Attributes
    ----------
    values : dict
        The changed parameters and initial values, as the option ``values=`` takes them. It is
        empty if the model has several as it is.
    states : tuple of SteadyState
        The steady states that are proved at those values.
    before : dict
        The model's own value of each id in `values`, if it has one.
    """

    values: dict[str, Fraction]
    states: tuple[SteadyState, ...] = field(repr=False)
    before: dict[str, Fraction] = field(default_factory=dict, repr=False, compare=False)
