"""What kept the equations from being read. The JSON has it under the model's `dynamics`."""

from collections.abc import Iterator, Sequence

from ....crn.model import Obstacle
from ....crn.notation import show_some
from ....crn.results import Analysis
from ....crn.spelling import joined, spelled, split
from ..text import Line
from .section import Cells, Section, answered

HEADING = "What stands in the way"

_MOST_IN_AN_ERROR = 4
_SHARED_ADVICE = ("--assume-mass-action", "--ignore-events", "--freeze-time T")
_CAUSES = {
    "events": "events change the model during a run",
    "time": "the equations depend on time",
    "delay": "the equations have a delay",
    "algebraic-rule": "the model has an algebraic rule",
    "fast": "a reaction is marked as fast",
    "missing-value": "a value is missing",
    "variable-volume": "a compartment changes its size",
    "no-dynamics": "the model has no differential equations",
    "time-limit": "the time limit passed",
    "too-large": "the formulas are too large",
    "non-polynomial": "the equations are not polynomial",
}


def causes(obstacles: Sequence[Obstacle]) -> str:
    """Return the kinds of obstacle as a clause, such as `the equations depend on time`."""
    clauses = dict.fromkeys(
        _CAUSES.get(o.kind, "a part of the model cannot be used") for o in obstacles
    )
    return ", and ".join(list(clauses)[:3])


def blocking(analysis: Analysis) -> list[Obstacle]:
    """Return the obstacles to every question. The others concern only realizations."""
    if answered(analysis):
        return []
    return [o for o in analysis.model.obstacles if o.kind != "non-polynomial"]


def _summary(analysis: Analysis) -> str | None:
    has_verdict = analysis.up_to is not None and analysis.up_to.exists is not None
    if answered(analysis) or has_verdict or not analysis.model.obstacles:
        return None
    if not blocking(analysis) and analysis.steady_state_analysis is None:
        return f"Realizations are not decided: {causes(analysis.model.obstacles)}."
    has_fate = analysis.long_run and analysis.long_run.orbits.fate.kind
    lead = "Its steady states are not decided" if has_fate else "Not decided"
    why = causes(blocking(analysis) or analysis.model.obstacles)
    return joined(" ", [f"{lead}: {why}.", *problems_and_advice(blocking(analysis))[1]])


def opens_with_advice(analysis: Analysis) -> bool:
    """Return whether the answer already names the options that remove the obstacles."""
    return _summary(analysis) is not None


def _text(analysis: Analysis) -> Iterator[Line]:
    if obstacles := blocking(analysis):
        yield Line(HEADING, style="bold")
        yield from obstacle_lines(obstacles, with_advice=not opens_with_advice(analysis))


def problems_and_advice(obstacles: Sequence[Obstacle]) -> tuple[list[str], list[str]]:
    """Split the obstacles' messages into the problems and, once each, their shared advice."""
    problems: list[str] = []
    advice: dict[str | None, str] = {}
    for obstacle in obstacles:
        *problem, last = split(obstacle.message, ". ", 1)
        if problem and obstacle.option in _SHARED_ADVICE:
            advice[obstacle.option] = last
            problems.append(problem[0] + ".")
        else:
            problems.append(obstacle.message)
    return problems, list(advice.values())


def refusal(lead: str, obstacles: Sequence[Obstacle]) -> str:
    """Return the message of an error: the first obstacles as a list, and their advice once."""
    problems, advice = problems_and_advice(obstacles)
    if more := problems[_MOST_IN_AN_ERROR + 1 :]:
        problems[_MOST_IN_AN_ERROR:] = [f"... and {len(more) + 1:,} more."]
    return joined("\n", [lead, *("- " + problem for problem in problems), *advice])


def obstacle_lines(obstacles: Sequence[Obstacle], *, with_advice: bool = True) -> Iterator[Line]:
    problems, advice = problems_and_advice(obstacles)
    yield from (Line(problem, "  - ") for problem in problems)
    yield from (Line(sentence, "  ") for sentence in advice if with_advice)


def about_the_laws(analysis: Analysis) -> list[str]:
    """Return a few sentences on the laws that are not polynomial, however many there are."""
    shown = set(blocking(analysis))
    obstacles = [o for o in analysis.model.obstacles if o not in shown]
    problems, advice = problems_and_advice(obstacles)
    ids = list(dict.fromkeys(obstacle.element for obstacle in obstacles))
    if analysis.up_to and ids:  # Only rational equations have this verdict.
        law = "equation" if ids[0] in analysis.model.quantities else "law"
        which = f"{law}s of {show_some(ids, 4)} have" if ids[1:] else f"{law} of {ids[0]} has"
        problems = [f"The {which} a denominator, which mass action cannot give."]
    elif ids[1:]:
        # A change of time could clear a denominator, so any other cause tells more.
        example = min(problems, key=lambda problem: " divides by " in problem)
        in_all = f"In all, that concerns {show_some(ids)}; " + spelled("`--json` has each cause.")
        problems = [example, in_all]
    is_needed = not (analysis.up_to and analysis.up_to.exists)
    given = problems_and_advice(list(shown))[1]
    return problems + [sentence for sentence in advice if is_needed and sentence not in given]


def _note(analysis: Analysis) -> Iterator[str]:
    if obstacles := blocking(analysis):
        count = len(analysis.model.obstacles)
        yield obstacles[0].message + (f" There are {count} obstacles in all." if count > 1 else "")


def _cells(analysis: Analysis) -> Cells:
    obstacles = analysis.model.obstacles
    return {"message": obstacles[0].message} if obstacles else {}


SECTION = Section(
    summary=_summary, text=_text, importance=3, note=_note, cells=_cells, template="obstacles.html"
)
