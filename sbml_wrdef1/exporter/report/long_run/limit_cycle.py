"""The words and the JSON for whether any parameter values give a limit cycle."""

from collections.abc import Iterator, Mapping
from fractions import Fraction

from ....crn.cycle_proofs import Criterion
from ....crn.formula import Formula, show_formula
from ....crn.limit_cycle import CycleWitness, HopfPoint
from ....crn.long_run import LongRunAnalysis
from ....crn.notation import show_number, show_rounded
from ....crn.spelling import spelled
from ..answer import Part, Table
from ..json_values import Json
from ..sections.section import Cells
from ..steady_states.capacity import fit_the_answer
from ..steady_states.phrases import decimal, label, listed, statements
from ..steady_states.tables import changes_table
from ..wording import for_display
from .topic import Topic

_WITNESS = spelled("`sbml-wrdef1 long-run MODEL --witness OUT.xml`")
_MOST_SETTINGS, _MOST_BLOCKS = 3, 4
"""How many values fit a sentence of the answer, and blocks one of the evidence."""

_CRITERIA: Mapping[Criterion, tuple[str, str]] = {
    "falling-sum": (
        "a falling sum",
        "A weighted sum of amounts never rises, so on a cycle each term that lowers it is zero",
    ),
    "line": ("motion along a line", "The motion is along a line, and so cannot turn back"),
    "monotone": (
        "monotonicity",
        "With a sign on each variable, every interaction is positive, so no cycle is stable",
    ),
    "monotone-extents": (
        "monotonicity in the reactions' extents",
        "With a direction for each reaction, none slows another, so no cycle is stable",
    ),
    "contraction": (
        "contraction",
        "No term moves more than it takes from what it reads, so two runs never move apart",
    ),
    "dulac": (
        "Dulac's criterion",
        "The motion is in a plane, where a monomial times the rates has a divergence of one sign",
    ),
    "complex-balanced": (
        "complex balance",
        "A weakly reversible realization of deficiency zero gives a Lyapunov function",
    ),
}


def headline(found: LongRunAnalysis) -> str | None:
    """Return the answer in one sentence, if it is decided and the fate does not give it."""
    return _ruled_out(found) if found.limit_cycle.answer == "ruled-out" else None


def reason(found: LongRunAnalysis) -> str | None:
    """Return the answer, or why there is none. None if an obstacle kept the question back."""
    answer = found.limit_cycle
    witness, point = answer.witness, answer.hopf_point
    if found.states.obstacles:
        return None
    if witness and witness.values:
        period = decimal(witness.period)
        return (
            f"It can oscillate: with {_settings(witness.values)} its run ends on a stable cycle of "
            f"period {period} (numerical)" + ", near a proved Hopf point" * bool(point) + "."
        )
    if has_own_cycle(found):
        return "It has a stable limit cycle at its own values (numerical)."
    if point:
        born = {
            "supercritical": "It can oscillate: a small stable cycle is born at a Hopf point",
            "subcritical": "It can have a limit cycle: an unstable one is born at a Hopf point",
            None: "Whether it can have a limit cycle is not decided, though it has a Hopf point",
        }[point.criticality]
        where = _settings(point.values)
        return f"{born}, with {where}. No run to a stable cycle was found. " + _advice(found)
    if answer.positive_ruled_out:
        return _ruled_out(found)
    which = "the free" if found.states.free else "any" if found.states.is_generic else "other"
    lead = f"Whether {which} values make it oscillate is not decided"
    tried = ": no criterion rules that out" + ", and no such values were found" * answer._searched
    return f"{lead}{tried}. " + _advice(found)


def why_no_witness(found: LongRunAnalysis) -> str:
    """Return the message for a witness file that cannot be written."""
    if found.limit_cycle.answer == "ruled-out":
        return "There is no witness. " + _ruled_out(found)
    why = _ruled_out(found) if found.limit_cycle.positive_ruled_out else _advice(found)
    return "No witness was found, but there may be one. " + why


def has_own_cycle(found: LongRunAnalysis) -> bool:
    return any(cycle.stable for cycle in found.orbits.cycles)


def _advice(found: LongRunAnalysis) -> str:
    if found.effort == "brief":
        return spelled("To search, run: `sbml-wrdef1 long-run MODEL`")
    if found.out_of_time:
        return spelled("To search longer, raise `--time-limit`.")
    if not found.limit_cycle._searched:
        return "The model is too large for the search, or has no value that it may change."
    return "To search longer, run: " + _WITNESS


def _ruled_out(found: LongRunAnalysis) -> str:
    answer = found.limit_cycle
    values = "parameter values or totals" if found.states.laws else "parameter values"
    # A line is the least part of a proof, and is named only if it is the whole.
    names = [
        name for key, (name, _) in _CRITERIA.items() if key in answer.criteria.keys() - {"line"}
    ]
    by = listed(names) or _CRITERIA["line"][0]
    if conditions := _conditions(found):
        is_short = fit_the_answer(conditions)
        by += f", as long as {statements(conditions)}" if is_short else ", under some conditions"
    if answer.answer == "ruled-out":
        return f"No {values} give it a stable limit cycle. That is proved by {by}."
    return (
        f"No {values} give it a stable limit cycle that stays positive. That is proved by {by}. "
        "One on which an amount is zero or negative is not ruled out."
    )


def _conditions(found: LongRunAnalysis) -> list[Formula]:
    return [for_display(c, found.model.quantities) for c in found.limit_cycle._conditions]


def _settings(values: Mapping[str, Fraction]) -> str:
    if len(values) > _MOST_SETTINGS:
        return f"new values for {listed(values, 2)}"
    return listed(f"{id} = {show_rounded(n)}" for id, n in values.items())


def _sentences(found: LongRunAnalysis) -> Iterator[str]:
    witness = found.limit_cycle.witness
    is_told = has_own_cycle(found) and not (found.effort == "until-witness" and witness)
    if not is_told and (sentence := reason(found)):
        yield sentence


def _parts(found: LongRunAnalysis) -> Iterator[Part]:
    answer = found.limit_cycle
    if answer.positive_ruled_out:
        kind = "limit cycle" if answer.answer == "ruled-out" else "positive limit cycle"
        yield Part(f"Why there is no {kind}", paragraphs=[*_evidence(found)])
    if answer.witness and answer.witness.values:
        yield _witness_part(found, answer.witness)
    if answer.hopf_point:
        yield Part("Hopf point", paragraphs=[_about(answer.hopf_point, answer.witness)])


def _evidence(found: LongRunAnalysis) -> Iterator[str]:
    criteria = found.limit_cycle.criteria
    for criterion in filter(criteria.__contains__, _CRITERIA):
        blocks = ["{" + listed(block, 4) + "}" for block in criteria[criterion]]
        is_whole = criteria[criterion] in ((), (found.states.variables,))
        where = "" if is_whole else f" in {listed(blocks, _MOST_BLOCKS)}"
        yield f"{_CRITERIA[criterion][1]}." + (f" That holds{where}." if where else "")
    by_blocks = "Each block in braces is taken with the other variables held. "
    conditions = statements(_conditions(found), 12)
    yield (
        by_blocks * any(b != found.states.variables for bs in criteria.values() for b in bs)
        + f"The proof covers {'all totals, and ' * bool(found.states.laws)}all parameter values "
        + f"that keep their signs{', as long as ' * bool(conditions)}{conditions}. "
        + "Exponents and stoichiometries stay as they are."
    )


def _witness_part(found: LongRunAnalysis, witness: CycleWitness) -> Part:
    model = found.model
    rows = [[label(model, x), *map(decimal, ends)] for x, ends in witness.cycle.ranges.items()]
    tables = [changes_table(model, witness), Table(["amount", "least", "greatest"], rows)]
    advice = ["To write the model with such values, run: " + _WITNESS]
    return Part("Values at which it oscillates", tables, advice * (found.effort != "until-witness"))


def _about(point: HopfPoint, witness: CycleWitness | None) -> str:
    others = {id: n for id, n in point.values.items() if id != point.parameter}
    is_shown = witness and others.items() <= witness.values.items()
    rest = listed((f"{id} = {show_rounded(n)}" for id, n in others.items()), 12)
    rest = "the other values as above" if is_shown and len(others) > _MOST_SETTINGS else rest
    side = "above" if point.unstable_above else "below"
    kind = {
        "supercritical": "It is supercritical (numerical): the cycle that is born there is stable",
        "subcritical": "It is subcritical (numerical): the cycle that is born there is unstable",
        None: "It may be degenerate, so the cycles that are born there may be neutral",
    }[point.criticality]
    return (
        f"At {point.parameter} = {decimal(float(point.values[point.parameter]))}"
        f"{', with ' * bool(rest)}{rest}, a pair of eigenvalues of a positive steady state crosses "
        f"the imaginary axis: the state spirals out just {side} that value, and is stable just on "
        f"the other side. That is proved. {kind}, with a period of {decimal(point.period)}."
    )


def _json(found: LongRunAnalysis) -> Json:
    answer = found.limit_cycle
    witness, point = answer.witness, answer.hopf_point
    return {
        "limit_cycle": {
            "answer": answer.answer,
            "reason": reason(found),
            "positive_ruled_out": answer.positive_ruled_out,
            "criteria": {name: [*map(list, blocks)] for name, blocks in answer.criteria.items()},
            "conditions": [show_formula(condition) for condition in answer._conditions],
            "witness": witness
            and {
                "values": _numbers(witness.values),
                "period": witness.period,
                "ranges": {x: list(ends) for x, ends in witness.cycle.ranges.items()},
            },
            "hopf_point": point
            and {
                "values": _numbers(point.values),
                "parameter": point.parameter,
                "unstable_above": point.unstable_above,
                "amounts": point.amounts,
                "period": point.period,
                "criticality": point.criticality,
            },
        }
    }


def _numbers(values: Mapping[str, Fraction]) -> Json:
    return {id: show_number(value) for id, value in values.items()}


def _cells(found: LongRunAnalysis) -> Cells:
    return {"limit_cycle": found.limit_cycle.answer}


TOPIC = Topic(_sentences, headline, _parts, _json, _cells)
