"""`long_run`: what a model does in the long run, and what it can do at other values."""

from collections.abc import Callable
from typing import Unpack

from ..crn.process_state import own_settings
from .effort import command_effort
from .inputs import FilePath, ModelSource, Options, read, with_shared_help, write_output
from .long_run_results import LongRun


@with_shared_help
@own_settings()
def long_run(
    model: ModelSource,
    **options: Unpack[Options],
) -> LongRun:
    """Tell whether a model settles or oscillates, and whether any of its species can die out.

    Parameters
    ----------
    model : path, str or object
        {model}

    Returns
    -------
    LongRun
        Any model that can be read gets one. What is not decided is None in it.

    Raises
    ------
    InputError
        If the model cannot be read, a file cannot be written, or an argument is wrong.
    """
    result, files = study(model, options)
    for output, content in files:
        write_output(output, content(), model)
    return result


@own_settings()
def study(
    source: ModelSource,
    options: Options,
) -> tuple[LongRun, list[tuple[FilePath, Callable[[], bytes]]]]:
    """Return the result, and each output file with a function that makes its content or raises."""
    from ..analysis.long_run.questions import analyze_long_run

    with command_effort(options) as effort:
        found = analyze_long_run(read(source, options), "thorough", effort)
    files: list[tuple[FilePath, Callable[[], bytes]]] = []
    return LongRun(found), files
