"""The note of a witness file, which lists the changes and the states or the cycle."""

from collections.abc import Iterator, Mapping, Sequence

from ....crn.limit_cycle import CycleWitness
from ....crn.model import Quantity
from ....crn.notation import counted, printable, show_number, show_rounded
from ....crn.states import SteadyState
from ....crn.version import __version__
from ....crn.witness import Witness

VERSION = 1
NOTE_CLASS = "sbml-wrdef1-witness"
HEADING = "Several steady states, by sbml-wrdef1"
CYCLE_HEADING = "An oscillation, by sbml-wrdef1"

_STABILITY = {True: "stable", False: "unstable", None: "stability not decided"}


def paragraphs(
    witness: Witness | CycleWitness, quantities: Mapping[str, Quantity], assumptions: Sequence[str]
) -> list[str]:
    if isinstance(witness, CycleWitness):
        heading, details = CYCLE_HEADING, [_ranges(witness)]
        claim = (
            "the run from the initial values ends on a stable cycle of period "
            f"{witness.period:.6g}. That is numerical"
        )
    else:
        heading, details = HEADING, [*_states(witness.states, quantities)]
        kind = "positive " * all(state.positive for state in witness.states)
        claim = (
            f"the model has at least {counted(len(witness.states), f'{kind}steady state')} "
            "with the totals of its initial values. That is proved"
        )
    lines = [
        f"{heading} {__version__} (witness format {VERSION}).",
        f"At the values of this file {claim}. "
        "Other notes in this file describe the source, at its own values.",
        *[f"Assumed first, and written into this file: {text}" for text in assumptions],
        *_changes(witness, quantities),
        *details,
    ]
    return list(map(printable, lines))


def _states(states: Sequence[SteadyState], quantities: Mapping[str, Quantity]) -> Iterator[str]:
    for number, state in enumerate(states, 1):
        yield f"State {number} ({_STABILITY[state.stable]}): {_levels(state, quantities)}."
    if any(quantities[x].is_concentration for x in states[0].amounts):
        yield "Square brackets mark concentrations. Other species are given as amounts."


def _ranges(witness: CycleWitness) -> str:
    ranges = (
        f"{x} from {low:.4g} to {high:.4g}" for x, (low, high) in witness.cycle.ranges.items()
    )
    return f"The amounts on the cycle: {', '.join(ranges)}."


def _changes(witness: Witness | CycleWitness, quantities: Mapping[str, Quantity]) -> Iterator[str]:
    if not witness.values:
        yield "No value had to change for that."
    for id, value in witness.values.items():
        subject = id
        if (quantity := quantities[id]).kind == "species":
            measure = "concentration" if quantity.is_concentration else "amount"
            subject = f"the initial {measure} of {id}"
        if id in witness.before:
            before = show_rounded(witness.before[id])
            yield f"Changed: {subject} from {before} to {show_number(value)}."
        else:
            yield f"Chosen: {subject} is {show_number(value)}."


def _levels(state: SteadyState, quantities: Mapping[str, Quantity]) -> str:
    return ", ".join(
        f"[{x}] = {state.concentrations[x]:.6g}"
        if x in state.concentrations and quantities[x].is_concentration
        else f"{x} = {amount:.6g}"
        for x, amount in state.amounts.items()
    )
