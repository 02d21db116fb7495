"""Running Antimony, COPASI or libSBML on a model, so that a crash costs only a message."""

import os
from collections.abc import Mapping
from functools import partial

from ...crn.child_process import ChildError, run_in_child
from ...crn.errors import Error, InputError, LimitError
from ...crn.files import ToolError, temporary_folder
from ...crn.time_limit import GRACE_SECONDS
from .converters import MAX_MEMORY, Refusal, run_converter

SECONDS_VARIABLE = "SBML_WRDEF1_CONVERT_SECONDS"
MAX_SECONDS = 7
"""The most processor time for a converter. Unlike wall time, it is the same on a busy machine."""


def convert(tool: str, parts: Mapping[str, bytes], label: str) -> bytes:
    """Return what `tool` makes of the first of these files, or raise its `Refusal`."""
    seconds = _seconds()
    with temporary_folder(f"{label} is read by {tool}, which", parts) as folder:
        try:
            call = partial(run_converter, tool, folder, list(parts), seconds)
            result = run_in_child(tool, call, seconds=10 * seconds, grace=GRACE_SECONDS)
        except OSError as error:
            raise ToolError(f"{label} needs {tool}, which does not start: {error}.") from error
        except ChildError as error:
            raise _explained(error, tool, label, seconds) from None
    if isinstance(result, Refusal):
        raise result
    return result


def _explained(error: ChildError, tool: str, label: str, seconds: int) -> Error:
    if error.was_too_slow:
        return LimitError(
            f"{label} takes {tool} longer to read than the limit of {seconds} s. "
            f"To allow more, set {SECONDS_VARIABLE}."
        )
    if "No module named 'antimony'" in error.stderr:
        return ToolError(
            f"{label} needs the package antimony, which is not installed. It comes with "
            "sbml-wrdef1 except where it has no wheel: on Linux and Windows for ARM, and before "
            "macOS 14 (15 on Intel). Try pip install antimony, or give the model as SBML."
        )
    if "ImportError" in error.stderr or "ModuleNotFoundError" in error.stderr:
        cause = error.stderr.splitlines()[-1]
        return ToolError(f"{label} needs {tool}, which does not load: {cause}")
    return LimitError(
        f"{label} made {tool} crash or pass its limit of {MAX_MEMORY // 10**6} MB. "
        "The model may be too large or nested too deeply. Give it as flat SBML."
    )


def _seconds() -> int:
    setting = os.environ.get(SECONDS_VARIABLE) or str(MAX_SECONDS)
    if not setting.isdecimal() or len(setting) > 5 or int(setting) == 0:
        raise InputError(f"{SECONDS_VARIABLE} must be a whole number from 1 to 99999.")
    return int(setting)
