"""The public view of what `analyze` finds."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Literal

from ..crn import results
from ..crn.model import Model, Obstacle
from ..crn.process_state import own_settings
from ..crn.spelling import in_python, joined
from ..exporter.report import json_values as json_report
from ..exporter.report import text
from ..exporter.report.sections.steady_states import conclusion
from ..exporter.report.sections.verdicts import question, short_answer
from ..exporter.report.whole_report import report_json, report_lines, summaries
from .network import Network
from .realization import Realization

if TYPE_CHECKING:
    from .long_run_results import LongRun
    from .steady_state_results import SteadyStates


@dataclass(frozen=True)
class Reason:
    """Why the answer of a `Verdict` is no, or why it has none.

    Attributes
    ----------
    kind : str
        A fixed word for programs, such as "no-positive-kernel". "unsupported", "limit",
        "rounding" and "made-up-values" mean that the question is not decided.
        docs/formats.md lists every kind, with its witness.
    message : str
        The reason in sentences.
    witness : dict or None
        The data that prove a no, as in the JSON report: exact numbers are strings.
    for_all_values : bool
        Whether a no is proven for all positive parameter values, not only for the current ones.

    Examples
    --------
    >>> reason = analyze("x' = 1 + x").deficiency_one.reason
    >>> reason.kind, reason.witness
    ('no-positive-kernel', {'weights': {'x': '-1'}})
    """

    kind: str
    message: str
    witness: dict[str, Any] | None = field(repr=False)
    for_all_values: bool = field(repr=False)

    def __str__(self) -> str:
        return in_python(self.message)


class Verdict:
    """Whether a realization of one kind exists: yes, no, or not decided.

    In an ``if``, a verdict that is not decided raises TypeError, so that it cannot pass for a no.

    Attributes
    ----------
    exists : bool or None
        The answer, or None if the question is not decided.
    realization : Realization or None
        The realization that proves a yes.
    realizations : tuple of Realization
        That realization, or with ``all=True`` one for each choice of linkage classes.
    reason : Reason or None
        Why the answer is no, or why there is none.
    type : {"I", "II"} or None
        The type of the realization, if it has deficiency one. See `Realization`.
    flag : int or None
        The realization's flag in the paper's Algorithm 1; 0 for a no, and None if not decided.

    Examples
    --------
    >>> analyze("x' = 1 + x - x^2").deficiency_one
    <Deficiency one: yes, Type I>
    """

    def __init__(self, model: Model, verdict: results.Verdict) -> None:
        self._verdict = verdict
        self.exists: bool | None = verdict.exists
        self.realizations = tuple(Realization(model, found) for found in verdict.realizations)
        self.realization = first = self.realizations[0] if self.realizations else None
        self.type: Literal["I", "II"] | None = first.type if first else None
        self.flag: int | None = first.flag if first else None if verdict.exists is None else 0

    @property
    @own_settings()
    def reason(self) -> Reason | None:
        reason = self._verdict.reason
        return Reason(**json_report.reason_json(reason)) if reason else None

    def __bool__(self) -> bool:
        if self.exists is None:
            raise TypeError("This verdict is not decided, so it is not false. Look at `exists`.")
        return self.exists

    @own_settings()
    def __repr__(self) -> str:
        why = f". {reason}" if (reason := self.reason) else ""
        return f"<{question(self._verdict)}: {short_answer(self._verdict)}{why}>"


class Report:
    """The result of `analyze`. Print it to read it, or let a notebook show it.

    Attributes
    ----------
    status : {"polynomial", "power-law", "unsupported"}
        The form of the equations. The verdicts are not decided if it is "unsupported".
    obstacles : tuple of Obstacle
        All that keeps the equations from being polynomial or power laws.
    assumptions : tuple of str
        A sentence for each option, default or rounding that the result rests on.
    network : Network or None
        The network as written. None if a stoichiometry is not a known constant.
    deficiency_zero, deficiency_one : Verdict
        Whether the equations have a weakly reversible realization with this deficiency.
    weakly_reversible : Verdict
        Whether they have a weakly reversible realization of any deficiency.
    up_to : Verdict or None
        The strongest realization after scaling the species or changing time. None if the equations
        as they are have as strong a one, or are not rational.
    translation : Realization or None
        A weakly reversible translation of deficiency zero, if there is no realization in the
        verdicts above and a small effort finds one.
    steady_states : str
        What is known about the positive steady states, in sentences.
    steady_state_analysis : SteadyStates or None
        The same as data, with the states themselves. None with ``steady_states=False``.
    long_run : LongRun or None
        What the model does in the long run. None with ``long_run=False``, or without steady states.

    Examples
    --------
    >>> report = analyze("x' = 1 - x")
    >>> report.status, report.deficiency_zero.exists
    ('polynomial', True)
    """

    def __init__(self, analysis: results.Analysis, *, full: bool = False) -> None:
        model = analysis.model
        self._analysis, self._full = analysis, full
        self.status: Literal["polynomial", "power-law", "unsupported"] = model.status
        self.obstacles: tuple[Obstacle, ...] = model.obstacles
        self.assumptions: tuple[str, ...] = model.assumptions
        self.network = Network(analysis.network) if analysis.network else None
        self.deficiency_zero = Verdict(model, analysis.deficiency_zero)
        self.deficiency_one = Verdict(model, analysis.deficiency_one)
        self.weakly_reversible = Verdict(model, analysis.weakly_reversible)
        self.up_to = None if analysis.up_to is None else Verdict(model, analysis.up_to)
        self.translation = analysis.translation and Realization(model, analysis.translation)
        self.steady_states: str = conclusion(analysis)
        self.steady_state_analysis: SteadyStates | None = None
        if found := analysis.steady_state_analysis:
            from . import steady_state_results

            self.steady_state_analysis = steady_state_results.SteadyStates(model, found)
        self.long_run: LongRun | None = None
        if analysis.long_run:
            from . import long_run_results

            self.long_run = long_run_results.LongRun(analysis.long_run)

    @own_settings()
    def to_dict(self) -> dict[str, Any]:
        """Return the dictionary that ``analyze --json`` prints. Exact numbers are strings."""
        return report_json(self._analysis)

    @own_settings()
    def to_html(self) -> str:
        """The self-contained page that `analyze --html` writes."""
        from ..exporter.report.html.pages import report_page

        return report_page(self._analysis, self._diagram())

    @own_settings()
    def to_latex(self) -> str:
        """Return the model's differential equations as LaTeX that needs ``amsmath``.

        Polynomial equations are multiplied out. Any others are written with the model's laws.
        Each threshold of `long_run` follows them.

        Raises
        ------
        UnsupportedError
            If the laws do not give the equations, as with an algebraic rule.
        """
        from ..exporter.report.latex.differential_equations import model_latex

        thresholds = self.long_run.to_latex() if self.long_run else ""
        return model_latex(self._analysis.model) + thresholds

    def _diagram(self) -> str | None:
        return self.steady_state_analysis._picture() if self.steady_state_analysis else None

    def _lines(self) -> list[text.Line]:
        return report_lines(self._analysis, full=self._full)

    @own_settings()
    def __str__(self) -> str:
        return text.as_text(self._lines())

    @own_settings()
    def __repr__(self) -> str:
        answer = in_python(joined(" ", summaries(self._analysis)))
        return f"<Report on {self._analysis.model.title!r}: {answer}>"

    @own_settings()
    def _repr_html_(self) -> str:
        from ..exporter.report.html.pages import report_fragment

        return report_fragment(self._analysis, self._diagram())
