"""The list of commands, in the order of the help page."""

from importlib import import_module

import click

from ..crn.version import __version__

_MODULES = {
    "analyze": "analyze",
    "steady-states": "steady_states",
    "long-run": "long_run",
    "realize": "realize",
    "annotate": "analyze",
    "verify": "verify",
    "matrices": "matrices",
    "cone": "matrices",
    "draw": "realize",
    "scan": "scan",
}
"""Where each command lives. Only the one that runs is imported, as that is most of a small run."""


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_MODULES)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name in _MODULES:
            module = import_module(f".{_MODULES[cmd_name]}", __package__)
            command: click.Command = getattr(module, cmd_name.replace("-", "_"))
            return command
        if cmd_name == "help" or set(cmd_name) & set(".:/ "):
            ctx.fail("A command comes first, as in: sbml-wrdef1 analyze MODEL")
        self.commands = dict.fromkeys(_MODULES, self)  # click suggests the nearest of these names.
        return None


@click.group(
    cls=_Commands,
    context_settings={"help_option_names": ["-h", "--help"]},
    epilog="Exit status: 0 done; 1 the answer is no; 2 unreadable input or wrong usage; "
    "3 outside the theory, or not decided.",
)
@click.version_option(__version__, message="sbml-wrdef1 %(version)s")
def commands() -> None:
    """Prove how many steady states a model has, and find networks with exactly its equations.

    Start with: sbml-wrdef1 analyze MODEL
    """
