"""The options that several commands share. Each has the name of its keyword in Python."""

from collections.abc import Callable
from typing import Any, TypeVar, get_args

import click

from ..api.inputs import Method, Values
from ..crn.results import KINDS
from ..crn.time_limit import DEFAULT_SECONDS

Command = TypeVar("Command", bound=Callable[..., Any])

_TABLES = "sbml_wrdef1.tables"

ABOUT_MODELS = (
    "A model is a file (SBML, Antimony, COPASI, XPPAUT, a PEtab problem or an archive, compressed "
    "or not), reactions or equations in quotes such as 'A + B <-> C' or 'dx/dt = 1 - x', "
    "a BioModels id such as biomodels:38, or - for standard input."
)


def model_command(function: Callable[..., None]) -> click.Command:
    """Make a command whose argument is one model."""
    return click.command(epilog=ABOUT_MODELS)(click.argument("model")(function))


def flag(*names: str, help: str) -> Callable[[Command], Command]:
    return click.option(*names, is_flag=True, help=help)


def output(
    help: str, metavar: str = "OUT", *, required: bool = True
) -> Callable[[Command], Command]:
    return click.option("-o", "--output", metavar=metavar, required=required, help=help)


def kind(help: str, **more: Any) -> Callable[[Command], Command]:
    text = f"{help} One of {', '.join(KINDS)}."
    return click.option("--as", "kind", type=click.Choice(KINDS), metavar="KIND", help=text, **more)


json = flag("--json", help="Print JSON, for programs.")

free = click.option(
    "--free",
    metavar="ID[=LO:HI]",
    multiple=True,
    help="A value that a witness may change, and how far. May be repeated.",
)

method = click.option(
    "--method",
    type=click.Choice(get_args(Method)),
    default="direct",
    show_default=True,
    help="paper is Algorithm 1, which needs pycddlib.",
)


def limits(command: Command) -> Command:
    """Add the options for how long the work may go on."""
    time_limit = click.option(
        "--time-limit",
        metavar="SECONDS",
        default=DEFAULT_SECONDS,
        help=f"When to stop, and report what is proved so far.  [default: {DEFAULT_SECONDS:g}]",
    )
    effort = click.option(
        "--effort", metavar="FACTOR", default=1.0, help="Let each search take more steps. Try 10."
    )
    return time_limit(effort(command))


def reading(command: Command) -> Command:
    """Add the options for how a model is read."""
    options = [
        click.option(
            "--set",
            "values",
            metavar="ID=VALUE",
            multiple=True,
            callback=_values,
            help="Give an id or a name another value. May be repeated.",
        ),
        click.option(
            "--values",
            "tables",
            metavar="TABLE",
            multiple=True,
            is_eager=True,
            expose_value=False,
            callback=lambda context, option, tables: context.meta.update({_TABLES: tables}),
            help="Take values from a PEtab parameter table, or two columns. --set wins.",
        ),
        click.option(
            "--clamp",
            metavar="ID",
            multiple=True,
            help="Hold a variable at its initial value. May be repeated.",
        ),
        click.option(
            "--freeze-time",
            metavar="T",
            help="Hold time at T in all rates and rules; inf takes inputs at their final values.",
        ),
        flag("--ignore-events", help="Leave events out."),
        flag("--reduce", help="Fix variables that never change; drop those that no rate reads."),
        flag(
            "--assume-mass-action", help="Replace each law by mass action with generic constants."
        ),
        click.option("--entry", metavar="NAME", help="Which model of an archive."),
        click.option("--condition", metavar="NAME", help="Which condition of a PEtab problem."),
    ]
    for option in reversed(options):
        command = option(command)
    return command


def deciding(command: Command) -> Command:
    """Add the options for reading, the method and the limits."""
    return reading(method(limits(command)))


def _values(
    context: click.Context, option: click.Parameter, settings: tuple[str, ...]
) -> Values | list[Values]:
    """Return the values of `--set`, after the tables of `--values`, which click has seen first."""
    values = dict(map(_assignment, settings))
    tables = context.meta.get(_TABLES)
    return [*tables, values] if tables else values


def _assignment(setting: str) -> tuple[str, str]:
    id, _, value = (part.strip() for part in setting.rpartition("="))
    if not id or not value:
        raise click.BadParameter(f"write ID=VALUE, such as k1=0.5, not {setting!r}.")
    return id, value
