"""What the analysis may ask of the importer, which it does not import."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Protocol

from flint import fmpq

from .formula_graph import FormulaGraph

if TYPE_CHECKING:
    from .kinetics import Kinetics
    from .model import Model


class Reader(Protocol):
    """What a model was read from, kept so that it can be read again without its file.

    The importer's reader is an immutable value like the model: it can be compared and pickled.
    """

    def with_values(self, values: Mapping[str, fmpq]) -> "Model":
        """Return the model that `Model.with_values` describes."""

    def reduced(self) -> "Model":
        """Return the model that `Model.reduced` describes."""

    def unreduced(self) -> "Model":
        """Return the model with all its variables, as it is read without `--reduce`."""

    def formula_graph(self, kinetics: "Kinetics") -> FormulaGraph | None:
        """Return the graph that `Kinetics.graph` describes."""
