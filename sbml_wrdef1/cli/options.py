"""The arguments that several commands share."""

import inspect
from collections.abc import Callable, Sequence
from functools import wraps
from typing import Annotated, Any

from typer import Argument, Option

from ..analysis.deadline import DEFAULT_SECONDS
from ..api.inputs import Method
from ..crn.errors import InputError

MODEL_HELP = "SBML, Antimony or a COMBINE archive; biomodels:38 to download; - for standard input."

Model = Annotated[str, Argument(metavar="MODEL", help=MODEL_HELP, show_default=False)]
Json = Annotated[bool, Option("--json", help="Print JSON, for programs.")]


def _reading(name: str, help: str, **more: Any) -> Any:
    return Option(name, help=help, rich_help_panel="Reading the model", **more)


def _deciding(name: str, help: str, **more: Any) -> Any:
    return Option(name, help=help, rich_help_panel="Deciding", **more)


def _shared(
    values: Annotated[
        list[str] | None,
        _reading("--set", "Give an id another value. May be repeated.", metavar="ID=VALUE"),
    ] = None,
    ignore_events: Annotated[bool, _reading("--ignore-events", "Leave events out.")] = False,
    reduce: Annotated[
        bool,
        _reading("--reduce", "Fix variables that never change; drop those that no rate reads."),
    ] = False,
    assume_mass_action: Annotated[
        bool,
        _reading(
            "--assume-mass-action", "Replace every law by mass action with generic constants."
        ),
    ] = False,
    entry: Annotated[
        str | None, _reading("--entry", "Which model of an archive.", metavar="NAME")
    ] = None,
    method: Annotated[
        Method, _deciding("--method", "paper is Algorithm 1, which needs pycddlib.")
    ] = "direct",
    time_limit: Annotated[
        float, _deciding("--time-limit", "When a search gives up.", metavar="SECONDS")
    ] = DEFAULT_SECONDS,
) -> None:
    """Its signature declares the options, each under its name in `Options`."""


def with_options(*, without: Sequence[str] = ()) -> Callable[[Callable[..., None]], Any]:
    """Give a command the shared options, gathered in its parameter `options`."""
    shared = [p for p in inspect.signature(_shared).parameters.values() if p.name not in without]

    def decorate(command: Callable[..., None]) -> Any:
        @wraps(command)
        def run(**arguments: Any) -> None:
            options: Any = {p.name: arguments.pop(p.name) for p in shared}
            options["values"] = _assignments(options["values"] or [])
            command(**arguments, options=options)

        own = [p for p in inspect.signature(command).parameters.values() if p.name != "options"]
        parameters = [p.replace(kind=p.KEYWORD_ONLY) for p in [*own, *shared]]
        run.__dict__["__signature__"] = inspect.Signature(parameters)
        run.__annotations__ = {p.name: p.annotation for p in parameters}
        return run

    return decorate


def _assignments(settings: list[str]) -> dict[str, str]:
    values = {}
    for setting in settings:
        id, _, value = (part.strip() for part in setting.partition("="))
        if not id or not value:
            raise InputError(f"--set takes ID=VALUE, such as --set k1=0.5, not {setting}.")
        values[id] = value
    return values
