"""What each kind of realization demands. docs/realizations.md has the definitions."""

from dataclasses import dataclass

from .equivalence import EQUIVALENCES, TRANSLATION, UpTo
from .results import Kind


@dataclass(frozen=True)
class Facts:
    """The facts about one kind of realization.

    Attributes
    ----------
    search : str or None
        The function that finds it, as ``module.function`` in `analysis.realizations.kinds`.
        None for the kinds that `analyze` decides.
    deficiency : int or None
        The deficiency that its network must have, if any.
    weakly_reversible, reversible : bool
        Whether its network must be so.
    balanced : bool
        Whether it comes with a steady state at which it is balanced.
    optimum : bool
        Whether it is the best of many, so that a time limit may leave it unproven.
    up_to : tuple of str
        The equivalences up to which it can be asked for.
    """

    search: str | None = None
    deficiency: int | None = None
    weakly_reversible: bool = True
    reversible: bool = False
    balanced: bool = False
    optimum: bool = False
    up_to: UpTo = ()


FACTS: dict[Kind, Facts] = {
    "deficiency-one": Facts(deficiency=1, up_to=EQUIVALENCES + TRANSLATION),
    "deficiency-zero": Facts(deficiency=0, up_to=EQUIVALENCES + TRANSLATION),
    "weakly-reversible": Facts(up_to=EQUIVALENCES),
    "min-deficiency": Facts("min_deficiency.min_deficiency", optimum=True, up_to=EQUIVALENCES),
    "reversible": Facts("reversible.reversible", reversible=True),
    "complex-balanced": Facts("balance.balanced", balanced=True),
    "detailed-balanced": Facts("balance.balanced", reversible=True, balanced=True),
    "dense": Facts("density.dense", weakly_reversible=False, optimum=True),
    "sparse": Facts("density.sparse", weakly_reversible=False, optimum=True),
    "mass-action": Facts("mass_action.mass_action", weakly_reversible=False, up_to=("time",)),
}
