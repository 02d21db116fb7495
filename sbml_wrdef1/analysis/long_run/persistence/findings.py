"""One theorem's answer to one question, and the conditions of an answer for all values."""

from typing import Literal, NamedTuple, TypeAlias

from ....algebra.effort import Effort
from ....crn.causes import Cause
from ....crn.errors import LimitError
from ....crn.formula import show_formula
from ....crn.sign_proofs import PositiveTerms
from ....crn.steady_states import SteadyStateAnalysis
from ...equations.parameter_range import ParameterRange, UnreadableError

Question: TypeAlias = Literal["bounded", "persistent", "globally_stable"]


class Finding(NamedTuple):
    question: Question
    answer: bool
    cause: Cause
    for_all_values: bool = False


def states_at_most(states: SteadyStateAnalysis) -> int | None:
    """Return a bound on the positive states of the class, even those that the count leaves out."""
    return None if states.search.negative or states.has_hidden_law else states.count.at_most


def all_conditions(states: SteadyStateAnalysis, terms: PositiveTerms) -> tuple[str, ...] | None:
    """Return the statements about parameters that the proofs use, or None if a sign is unsure."""
    kinetics = terms.kinetics
    values = ParameterRange(kinetics, Effort(), all_values=True)
    try:
        for name in kinetics.stand_ins_within(x for term in terms.terms for x, _ in term.monomial):
            for argument in kinetics.stand_ins[name].arguments:
                for coefficient in argument.values():
                    values.split(coefficient)
    except (UnreadableError, LimitError):
        return None
    given = (states.claim and states.claim.conditions) or ()
    return tuple(
        dict.fromkeys(map(show_formula, (*terms.conditions, *values.conditions(), *given)))
    )
