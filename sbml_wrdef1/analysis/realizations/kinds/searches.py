"""The searches for each further kind of realization. docs/realizations.md has the methods."""

from importlib import import_module

from ....algebra.effort import Effort
from ....crn.kinds import FACTS
from ....crn.model import Model
from ....crn.results import Kind, Reason
from ...structure.as_written import AsWritten
from .candidate import Candidate, Request


def search(model: Model, written: AsWritten, kind: Kind, effort: Effort) -> Candidate | Reason:
    """A realization of this kind, or a reason why there is none. Neither is verified yet.

    Raises LimitError if it has neither. A kind that is weakly reversible may be asked for only
    if the model has some weakly reversible realization.
    """
    assert model.system is not None
    module, function = str(FACTS[kind].search).split(".")
    request = Request(model.system, model.reactions or (), written, kind, effort)
    answer: Candidate | Reason = getattr(import_module(f".{module}", __package__), function)(
        request
    )
    return answer
