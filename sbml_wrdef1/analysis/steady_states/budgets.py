"""The steps that each method may take on one model."""

from ...algebra.effort import Effort
from ...crn.steady_states import EffortLevel, Method

_THOROUGH: dict[Method, int | None] = {
    "realizations": 500_000,
    "uniqueness": 4_000_000,
    "elimination": 1_000_000,
    "formulas": 600_000,
    "existence": 1_000_000,
    "faces": 1_000_000,
    "search": 4_000_000,
    "witness": 1_000_000,
    "switch": 400_000,
}

STEPS: dict[EffortLevel, dict[Method, int | None]] = {
    "brief": {
        "realizations": 50_000,
        "uniqueness": 250_000,
        "elimination": 150_000,
        "formulas": 50_000,
        "existence": 60_000,
        "faces": 60_000,
        "search": 250_000,
        "witness": 150_000,
        "switch": 50_000,
    },
    "thorough": _THOROUGH,
    "until-witness": {**_THOROUGH, "witness": None},
}
"""A step is about a microsecond, so "brief" takes a second at most, and "thorough" about ten.
None lets a method go on until the time limit."""

_POLISHING: dict[EffortLevel, int | None] = {
    "brief": 200_000,
    "thorough": 4_000_000,
    "until-witness": None,
}
"""The steps for putting a witness's values back, which are spent only once there are some."""


class Budgets:
    """Gives each method its steps, and remembers which methods used them up."""

    def __init__(self, level: EffortLevel, effort: Effort) -> None:
        self._level, self._steps, self._effort = level, STEPS[level], effort
        self._given: list[tuple[Method, Effort]] = []

    def of(self, method: Method) -> Effort:
        """Return a fresh budget for one run of the method."""
        budget = self._effort.budget(self._steps[method])
        self._given.append((method, budget))
        return budget

    def at(self, level: EffortLevel) -> "Budgets":
        """Return the budgets of another level, within the same effort."""
        return Budgets(level, self._effort)

    def for_polishing(self) -> Effort:
        return self._effort.budget(_POLISHING[self._level])

    @property
    def used_up(self) -> tuple[Method, ...]:
        return tuple(dict.fromkeys(method for method, budget in self._given if budget.ran_out))
