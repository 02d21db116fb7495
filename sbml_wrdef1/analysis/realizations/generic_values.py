"""Choose values for the constants that a model leaves open, so that the answer is yes if it can be.

A yes comes with the conditions under which it holds, so it tells far more than a no.
"""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from random import Random

from flint import fmpq

from ...algebra.effort import Effort
from ...crn.errors import LimitError, UnsupportedError
from ...crn.model import Model
from ...crn.results import Kind, Verdict
from ...crn.system import System
from ..structure.as_written import as_written
from .confirmation import GENERIC_VALUES, MAX_STEPS
from .low_deficiency import Decision

MAX_TRIALS = 24
MAX_TERMS = 600
"""The most trials, and the most terms of W that all trials together may have."""

_MAX_CLEARED_TERMS = 60  # Each trial clears the denominators anew, so this is far lower.
_STRENGTHS: dict[Kind, int] = {"deficiency-zero": 3, "deficiency-one": 2, "weakly-reversible": 1}


def at_best_generic_values(model: Model) -> Model:
    """Return the model at the generic values that gave the strongest realization on trial."""
    if not model.generic_constants:
        return model
    effort = Effort(MAX_STEPS)
    system = model.system or _without_denominators(model, effort)
    size = sum(map(len, system.terms.values())) if system else 0
    if system is None or not 0 < size <= MAX_TERMS:
        return model
    best, (strength, is_open) = model, _strength(_verdicts(model, effort))
    for values in _trials(model, system, min(MAX_TRIALS, MAX_TERMS // size)):
        if not is_open:
            break
        other = model.with_values(values)
        if (found := _strength(_verdicts(other, effort)))[0] > strength:
            best, (strength, is_open) = other, found
    return best


def _without_denominators(model: Model, effort: Effort) -> System | None:
    from ..equations.denominators import is_rational
    from .up_to.polynomial_equations import candidates

    with suppress(LimitError, UnsupportedError):
        if is_rational(model):
            found = candidates(model, "weakly-reversible", _MAX_CLEARED_TERMS, effort, time=True)
            return next(found).formulas.system
    return None


def _verdicts(model: Model, effort: Effort) -> Iterator[Verdict]:
    """Yield the verdicts, the strongest first. Rational equations have only one."""
    if model.system:
        decision = Decision(model.system, as_written(model))
        yield decision.zero
        yield decision.one
        yield decision.weakly_reversible
        return
    from .up_to.best import best_up_to

    if verdict := best_up_to(model, effort):
        yield verdict


def _strength(verdicts: Iterable[Verdict]) -> tuple[int, bool]:
    """Return how strong the best yes is, and whether other values may give a stronger one."""
    is_open = False
    for verdict in verdicts:
        if verdict.exists:
            return _STRENGTHS[verdict.kind], is_open
        is_open |= verdict.reason == GENERIC_VALUES
    return 0, is_open


def _trials(model: Model, system: System, count: int) -> Iterator[dict[str, fmpq]]:
    """Yield values to try: first with losses far above gains, then at random magnitudes."""
    values = {
        id: v for id in model.generic_constants if isinstance(v := model.quantities[id].value, fmpq)
    }
    losses, gains = set[str](), set[str]()
    for coefficient in (c for row in system.terms.values() for c in row.values()):
        if min(coefficient.values()) < 0 < max(coefficient.values()):
            for product, n in coefficient.items():
                for name, k in product:
                    (losses if n * k < 0 else gains).add(name)
    yield {id: value * (100 if id in losses - gains else 1) for id, value in values.items()}
    random = Random(0)
    for _ in range(count - 1):
        yield {id: value * fmpq(10) ** random.randint(-2, 2) for id, value in values.items()}
