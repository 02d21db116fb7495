"""From the outcome of a command to a message and an exit status."""

import glob
import os
import shlex
import sys
from collections.abc import Sequence

import click

from ..crn.errors import Error
from .commands import commands
from .terminal import complain, drop_output, tell, width

_REQUEST = ("--as", "--up-to")


def run() -> None:
    """Run the command, and turn each failure into a message and a status. Only a no gives 1."""
    arguments = expanded(sys.argv[1:]) if sys.platform == "win32" else sys.argv[1:]
    try:
        with commands.make_context("sbml-wrdef1", arguments, terminal_width=width() - 1) as context:
            commands.invoke(context)
    except click.exceptions.Exit as end:
        sys.exit(end.exit_code)
    except click.ClickException as error:
        error.show()
        sys.exit(2)
    except Error as error:
        complain(error._message)
        if error._request:
            tell("This works: " + with_request(arguments, error._request), copyable=True)
        sys.exit(error.exit_status)
    except BrokenPipeError:
        drop_output()
        sys.exit(141)  # As if by SIGPIPE: the reader has all that it wants.
    except OSError as error:  # Files report their own troubles, so this is mostly stdout.
        drop_output()
        complain(f"Cannot use {error.filename or 'standard output'}: {error.strerror or error}.")
        sys.exit(2)
    except MemoryError:
        complain("Not decided: out of memory.")
        sys.exit(3)
    except Exception as error:
        if os.environ.get("SBML_WRDEF1_DEBUG"):
            raise
        complain(
            f"Not decided: sbml-wrdef1 has a fault ({type(error).__name__}: {error}). "
            "Please report it with the model. SBML_WRDEF1_DEBUG=1 shows where it is."
        )
        sys.exit(3)


def with_request(arguments: Sequence[str], request: Sequence[str]) -> str:
    """Return the command line with these options in place of its `--as` and `--up-to`."""
    kept, rest = list[str](), iter(arguments)
    for argument in rest:
        if argument == "--":
            return shlex.join(["sbml-wrdef1", *kept, *request, argument, *rest])
        if argument in _REQUEST:
            next(rest, None)
        elif argument.partition("=")[0] not in _REQUEST:
            kept.append(argument)
    return shlex.join(["sbml-wrdef1", *kept, *request])


def expanded(arguments: list[str]) -> list[str]:
    """Return the arguments with `~` and `*.xml` expanded, which Windows' shells do not do."""
    paths = [os.path.expanduser(argument) for argument in arguments]  # noqa: PTH111
    return [match for path in paths for match in _matches(path) or [path]]


def _matches(pattern: str) -> list[str]:
    if "*" not in pattern and "?" not in pattern:
        return []
    # Brackets are common in the names of files there, and mean nothing to its shells.
    return sorted(glob.glob(pattern.replace("[", "[[]"), recursive=True))  # noqa: PTH207
