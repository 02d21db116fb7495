"""The report on the long run: its topics, one after another."""

from collections.abc import Sequence
from dataclasses import asdict, replace

from ....crn.long_run import LongRunAnalysis
from ..answer import Answer, Part
from ..json_values import SCHEMA, Json
from ..sections.obstacles import causes
from ..sections.section import Cells
from ..steady_states.evidence import OUT_OF_TIME
from ..steady_states.scope import scope_sentence
from . import fate, limit_cycle, persistence, thresholds
from .topic import Topic

TOPICS: list[Topic] = [fate.TOPIC, persistence.TOPIC, thresholds.TOPIC, limit_cycle.TOPIC]


def whole_answer(found: LongRunAnalysis) -> Answer:
    """Return all that `long-run` prints."""
    obstacles = found.states.obstacles
    sentences = [sentence for topic in TOPICS for sentence in topic.sentences(found)]
    if obstacles:
        what = "The rest" if sentences else "The long run"
        sentences.append(f"{what} is not decided: {causes(obstacles)}.")
    sentences += filter(None, [scope(found)])
    if found.out_of_time:
        sentences.append(OUT_OF_TIME)
    return Answer(sentences, parts(found), obstacles, bool(headlines(found)))


def scope(found: LongRunAnalysis) -> str | None:
    """Return the sentence that limits the answers, if they are not about the model as written."""
    if found.states.obstacles and not found.orbits.fate.kind:
        return None
    return scope_sentence(replace(found.states, obstacles=()))


def headlines(found: LongRunAnalysis, topics: Sequence[Topic] = TOPICS) -> list[str]:
    """Return the sentences for the opening of `analyze`."""
    return [sentence for topic in topics if (sentence := topic.headline(found))]


def parts(found: LongRunAnalysis) -> list[Part]:
    every = (part for topic in TOPICS for part in topic.parts(found))
    return [part for part in every if part.tables or part.paragraphs]


def long_run_json(found: LongRunAnalysis) -> Json:
    """Return what `long-run --json` prints. docs/formats.md describes every key."""
    model, states = found.model, found.states
    return {
        "schema": SCHEMA,
        "model": {"id": model.id, "name": model.label.name},
        "assumptions": list(model.assumptions),
        "obstacles": [asdict(obstacle) for obstacle in states.obstacles],
        "variables": list(states.variables),
        "left_out": list(states.left_out),
        "fixed": list(states.fixed),
        **{key: value for topic in TOPICS for key, value in topic.json(found).items()},
        "out_of_time": found.out_of_time,
    }


def cells(found: LongRunAnalysis) -> Cells:
    """Return the cells that `scan --long-run` adds to a row."""
    own = {name: cell for topic in TOPICS for name, cell in topic.cells(found).items()}
    return own | {"long_run_message": " ".join(whole_answer(found).sentences)}
