"""The answer and its evidence, in parts that the text and the web page both lay out."""

from collections.abc import Sequence

from ....crn.spelling import spelled
from ....crn.states import SteadyState
from ....crn.steady_states import Method, SteadyStateAnalysis
from ..answer import Answer, Part
from ..text import more_in_json
from . import capacity, count
from .phrases import listed
from .scope import scope_sentence
from .tables import changes_table, show_law, state_tables

MAX_LAWS, MAX_STATES = 12, 10
"""The most conservation laws shown, and unstable states with zeros. The JSON has them all."""

OUT_OF_TIME = spelled(
    "The time limit stopped the work, so this is only what was proved by then. "
    "Allow more with `--time-limit`."
)
_TO_THE_LONG_RUN = spelled(
    "To see whether it oscillates from its initial values, run: `sbml-wrdef1 long-run MODEL`"
)
_ABOUT_THE_COUNT: dict[Method, str] = {
    "search": "the search for states",
    "uniqueness": "the proof of uniqueness",
    "elimination": "the exact count",
}


def whole_answer(found: SteadyStateAnalysis) -> Answer:
    """Return all that `steady-states` prints."""
    is_counted = found.count.at_least == found.count.at_most
    sentences = answer(found) + [_TO_THE_LONG_RUN] * _run_is_open(found)
    return Answer(sentences, parts(found), found.obstacles, is_counted)


def _run_is_open(found: SteadyStateAnalysis) -> bool:
    """Return whether the model has a run that no stable state is seen to hold."""
    search, given = found.search, [found.model.quantities[x] for x in found.variables]
    lacks_a_start = any(x.value is None and x.formula is None for x in given)
    if found.obstacles or found.is_generic or lacks_a_start:
        return False
    ends = [state.stable is not False for state in search.proved + search.negative if state.reached]
    return not any(ends) and not any(state.reached for state in search.unproved)


def answer(found: SteadyStateAnalysis) -> list[str]:
    """Return the sentences that open a report."""
    return [*findings(found), *filter(None, [scope_sentence(found)])]


def findings(found: SteadyStateAnalysis, *, with_run: bool = True) -> list[str]:
    """Return the sentences on the states now and at other values, without their scope."""
    now = count.count_sentence(found, with_run=with_run)
    other_values = capacity.switch_sentence(found)
    # What holds at values that we made up is only an example.
    sentences = (other_values, now) if found.is_generic else (now, other_values)
    return [sentence for sentence in sentences if sentence]


def parts(found: SteadyStateAnalysis) -> list[Part]:
    """Return the parts of the report that follow its opening sentences."""
    model, witness = found.model, capacity.shown_witness(found)
    shown, more = _shown(found.search.proved)
    states = state_tables(model, shown)
    changes, heading = [], "Other parameter values"
    if witness and witness.values:
        changes = [changes_table(model, witness), *state_tables(model, witness.states)]
        heading = "Values that give several steady states"
    every = (
        Part("Steady states", states, [*more, *count.evidence(found), *_limits(found)]),
        Part("Conserved totals, in amounts", paragraphs=laws(found)),
        Part(heading, changes, list(capacity.evidence(found))),
    )
    return [part for part in every if part.tables or part.paragraphs]


def _shown(states: Sequence[SteadyState]) -> tuple[Sequence[SteadyState], list[str]]:
    """Return the first states, up to the last that matters, and a line on the others."""
    matter = [i for i, s in enumerate(states, 1) if s.positive or s.stable or s.reached]
    last = max([MAX_STATES, *matter])
    return states[:last], [more_in_json(len(states) - last)] if states[last:] else []


def _limits(found: SteadyStateAnalysis) -> list[str]:
    """Return a sentence on the limit that stopped the work, if more work could tell more."""
    if found.obstacles:
        return []
    if found.out_of_time:
        return [OUT_OF_TIME]
    about: dict[Method, str] = {}
    if len(found.positive_states) != found.at_most_within_reach:
        about |= _ABOUT_THE_COUNT
    if not found.boundary.is_complete:
        about["faces"] = "the count of the states with zeros"
    if not (stopped := [name for method, name in about.items() if method in found.out_of_steps]):
        return []
    how = spelled("Raise it with `--effort 10`.")
    if found.effort == "brief":
        how = spelled("To try harder, run: `sbml-wrdef1 steady-states MODEL`")
    return [f"The limit on steps stopped {listed(stopped)}. " + how]


def laws(found: SteadyStateAnalysis) -> list[str]:
    shown = [show_law(law) for law in found.laws[:MAX_LAWS]]
    if more := found.laws[MAX_LAWS:]:
        shown.append(more_in_json(len(more)))
    return shown
