"""The public view of what is known about steady states."""

from dataclasses import replace
from typing import TYPE_CHECKING, Any, Literal

from ..algebra.effort import Effort
from ..crn.model import Model, Obstacle
from ..crn.parametrization import SteadyStateFormulas
from ..crn.process_state import own_settings
from ..crn.spelling import split
from ..crn.steady_states import SteadyStateAnalysis
from ..exporter.report import text
from ..exporter.report.answer import Answer, answer_lines
from ..exporter.report.steady_states.as_json import steady_states_json
from ..exporter.report.steady_states.evidence import answer, whole_answer
from ..exporter.report.steady_states.formulas import formula_parts, parametrization_json
from .inputs import check_choice
from .parametrization import Parametrization

if TYPE_CHECKING:
    from .diagram import Diagram, Plane


class SteadyStates:
    """The result of `steady_states`. Print it to read it, or let a notebook show it.

    All of it is about the reduced model, in which the variables that never change are constants,
    and those that no rate reads are left out.

    Attributes
    ----------
    count : Count
        How many positive steady states there are at the current values and totals.
    states : tuple of SteadyState
        Those that are proved, the positive ones first. There may be others: see `complete`.
    complete : bool
        Whether it is proved that `states` has all without a negative amount, zeros included.
    capacity : Capacity
        How many there can be at other values.
    switch : Witness or None
        Values at which two steady states are stable, with or without zeros. None is not a no.
    conservation_laws : tuple of ConservationLaw
        A basis of the conserved sums, with the model's totals.
    robust : tuple of str
        The variables that are proved to have the same amount at every positive steady state,
        whatever the totals. It is empty if the model has no conservation law.
    variables, left_out : tuple of str
        The ids of the variables that the states have, and of those that no rate reads.
    obstacles : tuple of Obstacle
        All that kept the question from being asked. If there is one, nothing is decided.
    assumptions : tuple of str
        A sentence for each option or default that the result rests on.
    diagram : Diagram or None
        The steady states against the parameter that ``vary=`` names.
    plane : Plane or None
        Where the model is a switch or oscillates, if ``vary=`` names two parameters.
    parametrization : Parametrization or None
        The positive steady states as formulas, if ``formulas=True`` asks for them and they can
        be given.

    Examples
    --------
    >>> result = steady_states("x' = 6 - 11*x + 6*x^2 - x^3; x = 0")
    >>> result.count
    Count(at_least=3, at_most=3)
    >>> [(round(state.amounts["x"], 9), state.stable) for state in result.states]
    [(1.0, True), (2.0, False), (3.0, True)]
    """

    def __init__(
        self,
        source: Model,
        found: SteadyStateAnalysis,
        diagram: "Diagram | Plane | None" = None,
        formulas: SteadyStateFormulas | None = None,
    ) -> None:
        self._source, self._found = source, found
        self.count = found.count
        self.states = found.search.proved
        self.complete = found.is_complete
        self.capacity = found.capacity
        self.switch = found.switch
        self.conservation_laws = found.laws
        self.robust: tuple[str, ...] = found.uniqueness.robust
        self.variables: tuple[str, ...] = found.variables
        self.left_out: tuple[str, ...] = found.left_out
        self.obstacles: tuple[Obstacle, ...] = found.obstacles
        self.assumptions: tuple[str, ...] = found.model.assumptions
        self._drawn = diagram
        self.diagram: Diagram | None = None
        self.plane: Plane | None = None
        if diagram:
            setattr(self, diagram._KEY, diagram)
        self._formulas = formulas
        self.parametrization: Parametrization | None = None
        if formulas and formulas.parametrization:
            self.parametrization = Parametrization(found.model, formulas)

    @own_settings()
    def to_dict(self) -> dict[str, Any]:
        """Return the dictionary that ``steady-states --json`` prints."""
        more: dict[str, Any] = {self._drawn._KEY: self._drawn.to_dict()} if self._drawn else {}
        if self._formulas:
            more["parametrization"] = parametrization_json(self._formulas)
        return steady_states_json(self._found) | more

    def to_pandas(self, what: Literal["amounts", "concentrations", "fluxes"] = "amounts") -> Any:
        """Return a `DataFrame` with a row for each state, numbered from 1 as in the report.

        The columns `positive`, `stable` and `reached` follow those of the variables or reactions.

        Parameters
        ----------
        what : {"amounts", "concentrations", "fluxes"}, default "amounts"
            The numbers in the table.
        """
        import pandas

        check_choice("table", what, ("amounts", "concentrations", "fluxes"))
        index = pandas.RangeIndex(1, len(self.states) + 1, name="state")
        rows = [getattr(state, what) for state in self.states]
        ids = list(self.variables) if what == "amounts" else None
        flags = {
            name: pandas.array([getattr(state, name) for state in self.states], "boolean")
            for name in ("positive", "stable", "reached")
        }
        tables = [pandas.DataFrame(rows, index, ids, float), pandas.DataFrame(flags, index)]
        return pandas.concat(tables, axis="columns")

    def _answer(self) -> Answer:
        whole = whole_answer(self._found)
        if self._formulas is None or self.obstacles:
            return whole
        return replace(
            whole, parts=[*whole.parts, *formula_parts(self._found.model, self._formulas)]
        )

    def _lines(self) -> list[text.Line]:
        lines = list(answer_lines(self._source, self._answer()))
        if self._drawn:
            lines += [text.Line(), text.Line("Diagram", style="bold")]
            paragraphs = split(self._drawn._caption(), "\n")
            lines += [text.Line(paragraph, "  ") for paragraph in paragraphs]
        return lines

    def _picture(self) -> str | None:
        """Return as SVG the diagram that was asked for, or else one that shows the switch."""
        if self._drawn:
            return self._drawn.to_svg()
        if len(self._found.positive_states) < 2 and sum(s.stable is True for s in self.states) < 2:
            return None
        from ..analysis.bifurcations.one_parameter import switch_diagram
        from ..exporter.figures.diagrams.files import diagram_svg

        diagram = switch_diagram(self._found, Effort())
        return diagram_svg(diagram) if diagram else None

    @own_settings()
    def __str__(self) -> str:
        return text.as_text(self._lines())

    @own_settings()
    def __repr__(self) -> str:
        return f"<Steady states of {self._source.title!r}: {' '.join(answer(self._found))}>"

    @own_settings()
    def _repr_html_(self) -> str:
        from ..exporter.report.html.pages import answer_fragment

        return answer_fragment(self._source, self._answer(), self._picture())
