"""The function `analyze`, which gives all the verdicts on one model."""

from functools import partial
from typing import TYPE_CHECKING, Unpack

from ..analysis.questions import analyze_model
from ..analysis.realizations.low_deficiency import Search
from ..crn.process_state import own_settings
from ..crn.results import Analysis
from .effort import command_effort
from .inputs import ModelSource, Options, read, with_shared_help
from .report import Report

if TYPE_CHECKING:
    from ..crn.steady_states import EffortLevel


@with_shared_help
@own_settings()
def analyze(
    model: ModelSource,
    *,
    all: bool = False,
    full: bool = False,
    steady_states: bool = True,
    long_run: bool = True,
    **options: Unpack[Options],
) -> Report:
    """Tell how many steady states a model has, and which weakly reversible realization.

    A realization is a mass-action network with exactly the model's differential equations. The
    question for deficiency one is that of [1]_. Exact arithmetic decides every answer.

    Parameters
    ----------
    model : path, str or object
        {model}
    all : bool, default False
        List a realization for every choice of linkage classes, not only the first.
    full : bool, default False
        Print all the evidence, and not only what fits into 60 lines. `all` implies it.
    steady_states : bool, default True
        Look for the steady states, with a small effort. The function `steady_states` tries harder.
    long_run : bool, default True
        With the steady states, tell what the model does in the long run, with a small effort. The
        function `long_run` tries harder.

    Returns
    -------
    Report
        The network as written and the verdicts. Any model that can be read gets a report, even
        one outside the theory. What could not be decided is None in it.

    Raises
    ------
    InputError
        If the model cannot be read, or an argument is wrong.
    LimitError
        If the model is too large to read.

    References
    ----------
    .. [1] G. Craciun, A. Deshpande and J. Jin, "Weakly reversible deficiency one realizations of
       polynomial dynamical systems: an algorithmic perspective".

    Examples
    --------
    >>> report = analyze("x' = 6 - 11*x + 6*x^2 - x^3")
    >>> report.deficiency_zero.exists, report.deficiency_one.exists, report.deficiency_one.type
    (False, True, 'II')
    """
    level: EffortLevel | None = "brief" if steady_states else None
    analysis = analysis_of(
        model, options, level, level if long_run else None, list_all=all, translation=True
    )
    return Report(analysis, full=full or all)


def analysis_of(
    source: ModelSource,
    options: Options,
    steady_states: "EffortLevel | None",
    long_run: "EffortLevel | None" = None,
    *,
    list_all: bool = False,
    translation: bool = False,
) -> Analysis:
    """Return the analysis, with this effort for each question. None leaves a question out.

    A plain scan is to be quick, so a translation is looked for on request, or with steady states.
    """
    with command_effort(options) as effort:
        model, search = read(source, options), chosen_search(options)
        return analyze_model(
            model,
            search,
            list_all=list_all,
            steady_states=steady_states,
            long_run=long_run,
            translation=translation or bool(steady_states),
            effort=effort,
        )


def chosen_search(options: Options) -> Search | None:
    """Return the paper's algorithm under its time limit, or None for the direct method."""
    if options.get("method", "direct") == "direct":
        return None
    from ..analysis.realizations.algorithm1 import first_realizations
    from ..analysis.realizations.cone import require_cdd
    from ..crn.child_process import run_in_child

    require_cdd()
    return lambda *arguments: run_in_child("cddlib", partial(first_realizations, *arguments))
