"""What must change in a file, in terms that hold for every level of SBML."""

from collections.abc import Mapping
from dataclasses import dataclass

from ....crn.formula import Formula
from ....crn.model import Function, Quantity


@dataclass(frozen=True)
class Changes:
    values: tuple[Quantity, ...]
    """The quantities of the file that get another value attribute."""
    local: Mapping[str, tuple[str, str]]
    """For each local parameter that stays: its reaction, and its id there."""
    added: tuple[Quantity, ...]
    """New global parameters."""
    formulas: Mapping[tuple[str, str], "Formula | Function | None"]
    """By the element's name, such as `rateRule`, and the id that it defines. None removes it.

    The id of a `kineticLaw` is that of its reaction.
    """
    new_laws: bool
    """Whether the laws lose their local parameters, conversion factors and `fast`."""
    without_events: bool
    boundary: tuple[str, ...] = ()
    """The species that become boundary species."""

    @property
    def are_only_values(self) -> bool:
        is_other_network = self.new_laws or self.without_events or self.boundary
        return not (self.added or self.formulas or is_other_network)
