"""The words and the JSON for the fate of the run from the initial values, and for the cycles."""

from collections.abc import Iterator, Sequence

from ....crn.long_run import LongRunAnalysis
from ....crn.model import Model
from ....crn.orbits import Cycle, Fate
from ....crn.spelling import joined, spelled
from ..answer import Part, Table
from ..json_values import Json
from ..sections.section import Cells
from ..steady_states.phrases import agreeing, decimal, in_words, label, listed, named
from .topic import Topic

_FROM_THE_START = "From its initial values the model"
_MOST_MULTIPLIERS = 4
_NEGLIGIBLE = 1e-6
"""A multiplier this small is shown as about zero."""
STABILITY = {True: "stable", False: "unstable", None: "neutral"}


def fate_sentence(found: LongRunAnalysis) -> str | None:
    """Return the fate or why it is not decided. None leaves that to the model's obstacles."""
    return headline(found) or _not_decided(found)


def headline(found: LongRunAnalysis) -> str | None:
    """Return the fate in one sentence, if it is decided."""
    fate, cycles = found.orbits.fate, found.orbits.cycles
    match fate.kind:
        case "settles":
            does = f"settles{_where(fate)}"
        case "oscillates":
            does = f"oscillates with period {decimal(cycles[0].period)}{_rhythm(fate, cycles[0])}"
        case "irregular":
            does = "oscillates irregularly: it is chaotic, and has no period"
        case "grows":
            ids, verb = named(found.model, fate.ids, 3), "fall" if fate.falls else "grow"
            does = f"does not settle: {ids} {verb}{agreeing(fate.ids, 's', '')} without bound"
            does += f", by time {decimal(float(f'{fate.time:.4g}'))}" * fate.blows_up
        case _:
            return None
    return f"{_FROM_THE_START} {does} (numerical)."


def _where(fate: Fate) -> str:
    amounts = fate.amounts or {}
    zero = [x for x, amount in amounts.items() if amount == 0]
    negative = [x for x, amount in amounts.items() if amount < 0]
    clauses = [
        f"{'every variable' if len(ids) == len(amounts) > 1 else listed(ids, 3)} {where}"
        for ids, where in ((zero, "at zero"), (negative, "below zero"))
        if ids
    ]
    at = " at an unstable steady state" * fate.unstable
    return at + (f", with {', and '.join(clauses)}" if clauses else "")


def _rhythm(fate: Fate, cycle: Cycle) -> str:
    if fate.input_period:
        turns = round(cycle.period / fate.input_period)
        repeats = f", of which that is {in_words(turns)} periods" * (turns > 1)
        return f", in the rhythm of its periodic input{repeats}"
    if cycle.stable is False:
        return ", on an unstable cycle that a disturbance would make it leave"
    if cycle.stable is None and cycle.multipliers:
        return ", on a neutral cycle: a disturbance would change it for good"
    return ""


def _sentences(found: LongRunAnalysis) -> Iterator[str]:
    fate = found.orbits.fate
    yield joined(" ", [fate_sentence(found), *_drifts(fate, found.source)])
    others = [cycle for cycle in found.orbits.cycles if not cycle.reached and cycle.stable]
    if others:
        periods = listed(decimal(cycle.period) for cycle in others)
        cycles = agreeing(others, "a stable cycle of period", "stable cycles with the periods")
        can = "can" if fate.kind is None else "can also" if fate.period else "can instead"
        yield f"From other starts it {can} oscillate, on {cycles} {periods} (numerical)."


def _drifts(fate: Fate, model: Model) -> Iterator[str]:
    for sign, verb in (1, "growing"), (-1, "falling"):
        if ids := [x for x, rate in fate.drifts.items() if rate * sign > 0]:
            keeps = agreeing(ids, "keeps", "keep")
            yield f"Meanwhile {named(model, ids, 3)}, which no rate reads, {keeps} {verb}."


def _not_decided(found: LongRunAnalysis) -> str | None:
    fate = found.orbits.fate
    ids, when = named(found.model, fate.ids, 3), f"time {decimal(fate.time)}"
    why: str
    match fate.hindrance:
        case None:
            return None
        case "missing-start":
            has, it = agreeing(fate.ids, "has", "have"), agreeing(fate.ids, "it", "each")
            why = f"{ids} {has} no initial value. Give {it} one with " + spelled("`--set`.")
        case "made-up-values":
            why = spelled("it depends on values that the model lacks. Give them with `--set`.")
        case "undefined":
            rates = agreeing(fate.ids, f"the rate of {ids} has", f"the rates of {ids} have")
            why = f"{rates} no finite value at {when}. " + spelled("Change a value with `--set`.")
        case "fails":
            why = f"the integration fails at {when}, where {ids} changes too abruptly."
        case "stalls":
            why = f"the integration stalls at {when}, as where a rate of {ids} jumps to and fro."
        case "traces":
            falls = agreeing(fate.ids, "falls", "fall")
            why = f"{ids} {falls} too low to be followed, and may come back from there."
        case "centre":
            why = "it circles a steady state, too closely to tell whether it ever gets there."
        case "edge":
            why = "it follows an unstable cycle so closely that errors decide how it leaves."
        case "size":
            why = "the model has too many variables."
        case "time":
            why = spelled("the time limit passed. Allow more with `--time-limit`.")
        case "steps":
            why = f"by {when} the run had neither settled nor repeated itself. " + (
                spelled("To follow it further, run: `sbml-wrdef1 long-run MODEL`")
                if found.effort == "brief"
                else spelled("Follow it further with `--effort 10`.")
            )
    return "The fate of the run from the initial values is not decided: " + why


def _parts(found: LongRunAnalysis) -> Iterator[Part]:
    fate, cycles, model = found.orbits.fate, found.orbits.cycles, found.model
    # `analyze` has the steady states already, with the one that is reached.
    is_shown = found.effort == "brief" and any(s.reached for s in found.states.search.proved)
    if fate.kind == "settles" and fate.amounts and not is_shown:
        rows = [[label(model, x), decimal(amount)] for x, amount in fate.amounts.items()]
        yield Part("Where the run settles", [Table(["", "amount"], rows)])
    if fate.lyapunov_exponent:
        exponent = f"{fate.lyapunov_exponent:.2g}"
        sentence = (
            f"Up to time {decimal(fate.time)}, nearby runs part exponentially: the largest "
            f"Lyapunov exponent is about {exponent}. Chaos that ends later is not ruled out."
        )
        yield Part("The irregular run", paragraphs=[sentence])
    for cycle in cycles:
        rows = [[label(model, x), *map(decimal, ends)] for x, ends in cycle.ranges.items()]
        kind = f"{STABILITY[cycle.stable].capitalize()} cycle" if cycle.multipliers else "Cycle"
        heading = f"{kind} of period {decimal(cycle.period)}"
        yield Part(heading, [Table(["amount", "least", "greatest"], rows)], [_about(cycle)])


def _about(cycle: Cycle) -> str:
    reached = "The run from the initial values ends on it. " * cycle.reached
    if not cycle.multipliers:
        return f"{reached}It is numerical, and its stability is not decided."
    return f"{reached}It is numerical, not proved. {_multipliers(cycle.multipliers)}"


def _multipliers(values: Sequence[complex]) -> str:
    """Return a sentence with the largest multipliers, each conjugate pair as one."""
    shown = [
        f"{z.real:.4g} ± {z.imag:.4g}i" if z.imag else f"{z.real:.6g}"
        for z in values
        if z.imag >= 0 and abs(z) > _NEGLIGIBLE
    ]
    if small := sum(abs(z) <= _NEGLIGIBLE for z in values):
        shown.append("about 0" if small == 1 else f"{small} of about 0")
    if len(shown) > _MOST_MULTIPLIERS + 1:
        shown[_MOST_MULTIPLIERS:] = ["smaller ones"]
    return f"Its Floquet {agreeing(values, 'multiplier is', 'multipliers are')} {listed(shown)}."


def _json(found: LongRunAnalysis) -> Json:
    fate = found.orbits.fate
    return {
        "fate": {
            "kind": fate.kind,
            "amounts": fate.amounts,
            "period": fate.period,
            "input_period": fate.input_period,
            "lyapunov_exponent": fate.lyapunov_exponent,
            "growing": list(fate.ids) if fate.kind == "grows" else [],
            "drifts": fate.drifts,
            "hindrance": fate.hindrance,
            "reason": fate_sentence(found),
        },
        "cycles": [
            {
                "period": cycle.period,
                "stable": cycle.stable,
                "reached": cycle.reached,
                "amounts": cycle.amounts,
                "ranges": {x: list(ends) for x, ends in cycle.ranges.items()},
                "multipliers": [[z.real, z.imag] for z in cycle.multipliers],
            }
            for cycle in found.orbits.cycles
        ],
    }


def _cells(found: LongRunAnalysis) -> Cells:
    fate = found.orbits.fate
    return {"fate": fate.kind, "period": fate.period and float(decimal(fate.period))}


TOPIC = Topic(lambda found: filter(None, _sentences(found)), headline, _parts, _json, _cells)
