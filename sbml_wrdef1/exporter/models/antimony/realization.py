"""A realization as Antimony text, for Tellurium. docs/realized-models.md says what it holds."""

from ....crn.model import Model
from ....crn.results import Realization
from ..realized.model import realized_model
from .document import AntimonyWriter

__all__ = ["write_antimony"]


def write_antimony(model: Model, realization: Realization) -> bytes:
    """The model with the realization's reactions. An id that Antimony reserves gains a `_`.

    Raises UnsupportedError if a complex has a negative coefficient.
    """
    return "\n".join(AntimonyWriter(realized_model(model, realization)).lines()).encode()
