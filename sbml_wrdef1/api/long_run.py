"""`long_run`: what a model does in the long run, and what it can do at other values."""

import os
from collections.abc import Callable
from functools import partial
from typing import Unpack

from ..crn.errors import LimitError, NoWitnessError, UnsupportedError
from ..crn.long_run import LongRunAnalysis
from ..crn.process_state import own_settings
from ..crn.steady_states import EffortLevel
from ..exporter.report.long_run.limit_cycle import why_no_witness
from .effort import command_effort
from .free import Free, free_ranges
from .inputs import (
    FilePath,
    ModelSource,
    Options,
    check_options,
    check_output,
    read,
    with_shared_help,
    write_output,
)
from .long_run_results import LongRun


@with_shared_help
@own_settings()
def long_run(
    model: ModelSource,
    *,
    witness: bool | FilePath = False,
    free: Free | None = None,
    plot: FilePath | None = None,
    latex: FilePath | None = None,
    **options: Unpack[Options],
) -> LongRun:
    """Tell whether a model settles or oscillates, and whether any of its species can die out.

    Parameters
    ----------
    model : path, str or object
        {model}
    witness : bool or path, default False
        Search until the time limit for values at which the model oscillates. Given a path, also
        write the model with those values there.
    free : str, list or dict, optional
        The only values that a witness may change, and how far: ``"k1"``, ``["k1=0.1:10", "k2"]``
        or ``{"k1": (0.1, 10), "k2": None}``.
    plot : path, optional
        An ``.svg``, ``.png`` or ``.pdf`` file for the time course and the orbit of the run from the
        initial values, or a ``.csv`` file for its amounts.
    latex : path, optional
        A file for the thresholds as LaTeX.

    Returns
    -------
    LongRun
        Any model that can be read gets one. What is not decided is None in it.

    Raises
    ------
    InputError
        If the model cannot be read, a file cannot be written, or an argument is wrong.
    NoWitnessError
        If `witness` is a path, and it is proven that there are no such values.
    LimitError
        If `witness` is a path, and no such values were found in time.
    UnsupportedError
        If `witness` is a path, and the model has an obstacle, or there is no run to `plot`, or no
        threshold for `latex`.

    Examples
    --------
    >>> result = long_run("x' = 1 - 4*x + x^2*y; y' = 3*x - x^2*y; x = 1; y = 1")
    >>> result.fate.kind, round(result.fate.period, 3)
    ('oscillates', 7.157)
    """
    result, files = study(model, options, witness=witness, free=free, plot=plot, latex=latex)
    for output, content in files:
        write_output(output, content(), model)
    return result


@own_settings()
def study(
    source: ModelSource,
    options: Options,
    *,
    witness: bool | FilePath = False,
    free: Free | None = None,
    plot: FilePath | None = None,
    latex: FilePath | None = None,
) -> tuple[LongRun, list[tuple[FilePath, Callable[[], bytes]]]]:
    """Return the result, and each output file with a function that makes its content or raises."""
    from ..analysis.long_run.questions import analyze_long_run

    check_options(options)
    path = witness if isinstance(witness, str | os.PathLike) else None
    if plot is not None:
        from .diagram import plot_format

        plot_format(plot)
        check_output(plot, source)
    check_output(latex, source)
    with command_effort(options) as effort:
        if path is not None:
            from .witness import check_witness_name, rereadable

            check_witness_name(path)
            check_output(path, source)
            source = rereadable(source, options)
        model = read(source, options)
        level: EffortLevel = "until-witness" if witness else "thorough"
        found = analyze_long_run(model, level, effort, free=free_ranges(model, free))
    files: list[tuple[FilePath, Callable[[], bytes]]] = []
    result = LongRun(found)
    if plot is not None:
        files.append((plot, partial(result._plot, plot)))
    if path is not None:
        files.append((path, partial(_witness_file, source, found, options, path)))
    if latex is not None:
        files.append((latex, partial(_latex_file, result)))
    return result, files


def _latex_file(result: LongRun) -> bytes:
    if not result.thresholds:
        raise UnsupportedError("No threshold was found, so there is no LaTeX to write.")
    return result.to_latex().encode()


def _witness_file(
    source: ModelSource, found: LongRunAnalysis, options: Options, path: FilePath
) -> bytes:
    from .witness import witness_file

    if found.limit_cycle.witness:
        return witness_file(source, found.limit_cycle.witness, options, output=path)
    if found.states.obstacles:
        raise UnsupportedError("No witness was looked for. " + found.states.obstacles[0].message)
    is_proved = found.limit_cycle.answer == "ruled-out"
    raise (NoWitnessError if is_proved else LimitError)(why_no_witness(found))
