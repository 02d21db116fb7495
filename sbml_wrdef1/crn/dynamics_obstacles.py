"""What keeps us from studying a model's dynamics, which may follow any smooth laws."""

from dataclasses import replace

from .kinetics import Kinetics
from .model import Model, Obstacle
from .spelling import spelled

MAX_BRIEF_VARIABLES, MAX_BRIEF_REACTIONS = 60, 200
"""The largest model whose dynamics `analyze` looks at, so that it stays quick."""

TOO_LARGE_FOR_ANALYZE = Obstacle(
    "size",
    "model",
    f"With more than {MAX_BRIEF_VARIABLES} variables or {MAX_BRIEF_REACTIONS} reactions, steady "
    + spelled("states are left to their own command: `sbml-wrdef1 steady-states MODEL`"),
)
TOTAL_TOO_LONG = Obstacle(
    "too-large",
    "model",
    "A conserved total has too many digits, or cannot be computed accurately. Give the initial "
    + spelled("values as numbers, with `--set`."),
)
OUT_OF_TIME = Obstacle(
    "time-limit",
    "model",
    "The time limit passed before the conserved totals were known. "
    + spelled("Allow more with `--time-limit`."),
    option="--time-limit",
)


def is_too_large_for_analyze(model: Model) -> bool:
    variables = sum(quantity.role == "variable" for quantity in model.quantities.values())
    return variables > MAX_BRIEF_VARIABLES or len(model.reactions or ()) > MAX_BRIEF_REACTIONS


def dynamics_obstacles(model: Model) -> tuple[Obstacle, ...]:
    """Return the model's obstacles, without those that concern only polynomial equations."""
    kinetics = model.kinetics
    has_graph = kinetics is not None and kinetics.graph is not None
    reactions = {rate.id for rate in kinetics.rates if rate.is_reaction} if kinetics else set()
    found = [
        _without_variables(obstacle, kinetics)
        for obstacle in model.obstacles
        if obstacle.kind != "non-polynomial"
        and not (obstacle.kind == "variable-volume" and obstacle.element in reactions)
        and not (obstacle.kind == "too-large" and has_graph)
    ]
    if kinetics is None and not found:
        found = [
            Obstacle("too-large", "model", "The model's formulas are too large. Simplify them.")
        ]
    return tuple(found)


def _without_variables(obstacle: Obstacle, kinetics: Kinetics | None) -> Obstacle:
    if obstacle.kind != "no-dynamics" or not kinetics or not kinetics.left_out:
        return obstacle
    message = "No rate depends on a variable that changes, so there is nothing that could settle."
    return replace(obstacle, message=message)
