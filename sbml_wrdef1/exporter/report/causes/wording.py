"""Put a cause or a reason into sentences."""

from types import ModuleType

from ....crn.causes import Cause
from ....crn.results import Reason
from ....crn.spelling import joined
from . import realizations


def explain(cause: Cause | str, words: ModuleType = realizations) -> str:
    """Return the sentences for a cause. The message of an error or an obstacle stays as it is."""
    if isinstance(cause, str):
        return cause
    sentences: str = getattr(words, cause.name)(**cause.fields)
    return sentences


def reason_text(reason: Reason) -> str:
    """Return the sentences that say why there is no realization, or why that is not decided."""
    return joined(" ", map(explain, (reason.cause, *reason.remarks)))
