"""The public view of what is known about the long run."""

from typing import TYPE_CHECKING, Any

from ..crn.limit_cycle import LimitCycle
from ..crn.long_run import LongRunAnalysis
from ..crn.model import Obstacle
from ..crn.orbits import Cycle, Fate
from ..crn.persistence import Claim, Siphon, Siphons
from ..crn.process_state import own_settings
from ..crn.spelling import in_python, joined
from ..crn.thresholds import Threshold
from ..exporter.report import text
from ..exporter.report.answer import answer_lines
from ..exporter.report.long_run.persistence import claims
from ..exporter.report.long_run.thresholds import thresholds, thresholds_latex
from ..exporter.report.long_run.whole import long_run_json, whole_answer

if TYPE_CHECKING:
    import pandas
    from matplotlib.figure import Figure

    from .inputs import FilePath


class LongRun:
    """The result of `long_run`. Print it to read it, or let a notebook show it.

    All of it is about the reduced model, in amounts. What is not decided is None.

    Attributes
    ----------
    fate : Fate
        Whether the run from the initial values settles, oscillates, is irregular or grows.
    cycles : tuple of Cycle
        The periodic orbits that were found, that of the run first. There may be others.
    limit_cycle : LimitCycle
        Whether any parameter values give a limit cycle, with such values or a proof against them.
    bounded, persistent, globally_stable : Claim
        Whether every positive run stays bounded, stays away from zero in each variable, and ends
        at the one positive steady state of its class.
    siphons : tuple of Siphon
        The minimal sets of variables that stay zero together.
    siphons_complete : bool
        Whether those are all.
    thresholds : tuple of Threshold
        R₀ for each critical siphon, at each steady state that was found without it.
    variables, left_out : tuple of str
        The ids of the variables that the answers are about, and of those that no rate reads.
    obstacles : tuple of Obstacle
        All that kept a question from being asked.
    assumptions : tuple of str
        A sentence for each option or default that the result rests on.
    """

    def __init__(self, found: LongRunAnalysis) -> None:
        self._found = found
        self.fate: Fate = found.orbits.fate
        self.cycles: tuple[Cycle, ...] = found.orbits.cycles
        self.limit_cycle: LimitCycle = found.limit_cycle
        said, siphons = claims(found), found.persistence.siphons or Siphons()
        self.bounded: Claim = said["bounded"]
        self.persistent: Claim = said["persistent"]
        self.globally_stable: Claim = said["globally_stable"]
        self.siphons: tuple[Siphon, ...] = siphons.found
        self.siphons_complete: bool = siphons.is_complete
        self.thresholds: tuple[Threshold, ...] = thresholds(found)
        self.variables: tuple[str, ...] = found.states.variables
        self.left_out: tuple[str, ...] = found.states.left_out
        self.obstacles: tuple[Obstacle, ...] = found.states.obstacles
        self.assumptions: tuple[str, ...] = found.model.assumptions

    @own_settings()
    def to_dict(self) -> dict[str, Any]:
        """Return the dictionary that ``long-run --json`` prints."""
        return long_run_json(self._found)

    def to_pandas(self) -> "pandas.DataFrame":
        """Return the run from the initial values: the time, and each variable's amount.

        Raises
        ------
        UnsupportedError
            If there is no such run, as when an initial value is not given.
        """
        from ..exporter.figures.diagrams.table import as_frame
        from ..exporter.figures.runs.files import run_table

        return as_frame(run_table(self._found))

    def to_figure(self) -> "Figure":
        """Return the time course and the orbit as a new matplotlib figure.

        Raises
        ------
        UnsupportedError
            If there is no run from the initial values, as when one of them is not given.
        """
        from ..exporter.figures.runs.files import run_figure

        return run_figure(self._found)

    def _plot(self, path: "FilePath") -> bytes:
        from ..exporter.figures.runs.files import run_bytes
        from .diagram import plot_format

        return run_bytes(self._found, plot_format(path))

    @own_settings()
    def to_latex(self) -> str:
        """Return the thresholds as LaTeX displays for amsmath, or an empty text without any."""
        return thresholds_latex(self._found)

    def _lines(self) -> list[text.Line]:
        return list(answer_lines(self._found.source, whole_answer(self._found)))

    @own_settings()
    def __str__(self) -> str:
        return text.as_text(self._lines())

    @own_settings()
    def __repr__(self) -> str:
        answer = in_python(joined(" ", whole_answer(self._found).sentences))
        return f"<Long run of {self._found.source.title!r}: {answer}>"

    @own_settings()
    def _repr_html_(self) -> str:
        from ..exporter.figures.runs.files import run_svg
        from ..exporter.report.html.pages import answer_fragment

        picture = run_svg(self._found) if self._found.orbits.run else None
        return answer_fragment(self._found.source, whole_answer(self._found), picture)
