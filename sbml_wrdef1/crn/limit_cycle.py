"""Whether any parameter values give a model a limit cycle."""

from typing import Literal, TypeAlias

Criticality: TypeAlias = Literal["supercritical", "subcritical"]
"""Whether the small cycle that is born at a Hopf point attracts or repels."""
