"""The public view of a realization."""

from fractions import Fraction
from functools import cached_property
from pathlib import Path
from typing import Any, Literal

from ..crn import results
from ..crn.errors import InputError
from ..crn.files import write_atomically
from ..crn.model import Model
from ..crn.parameters import as_formula
from ..crn.process_state import own_settings
from ..crn.rationals import to_fraction
from ..crn.spelling import option
from ..exporter.report import json_values as json_report
from ..exporter.report import text, wording
from ..exporter.report.sections import translation
from ..exporter.report.sections.one_realization import (
    equivalence_json,
    realization_json,
    realization_lines,
    title,
    translation_lines,
)
from ..exporter.report.sections.theorems import guarantee, with_other_methods
from .effort import command_effort
from .inputs import FilePath, ModelSource, Options, check_choice
from .network import Network, Reaction, coefficients


class Realization(Network):
    """A mass-action network with exactly the model's differential equations.

    It is a `Network` whose reactions have rate constants. It can be given to the other functions
    as a model. If it is up to scaling or time, the model's equations are
    dx_i/dt = c_i · (mass action)_i / D(x), with c in `scaling` and D in `denominator`. If it is
    up to translation, it is not mass action: each reaction has a law of the model.

    Attributes
    ----------
    complexes : list of dict
        Each complex, as a dictionary from species to `Fraction`. The zero complex is ``{}``.
    linkage_classes : list of list of dict
        The complexes of each connected component of the complex graph.
    reactions : tuple of Reaction
        The reactions, in the order of their linkage classes. A reversible one counts as two.
    rank : int
        The dimension of the stoichiometric subspace.
    deficiency : int
        The number of complexes, less the number of linkage classes, less the rank.
    weakly_reversible : bool
        Whether every reaction lies on a directed cycle.
    kind : str
        The kind of realization, as `realize` names it.
    type : {"I", "II"} or None
        For a weakly reversible network of deficiency one: "I" if one of its linkage classes has
        deficiency one, and "II" if each has deficiency zero. Otherwise None.
    flag : int
        The flag of the paper's Algorithm 1: 1 for Type I with a single linkage class, 2 for Type I
        with several, 3 for Type II, and 0 for any other network.
    extra_complex : dict or None
        The complex that is no monomial of the equations, if deficiency one needs such a one.
    scope : {"always", "region", "special", "unknown"} or None
        For which parameter values the rate formulas are a realization: for all positive ones;
        exactly while the inequalities in `conditions` hold; only while its equalities hold too; or
        at the current values, with no more known. None if the rates are only numbers.
    conditions : list of SymPy relations
        The conditions on the parameters that `scope` refers to.
    proven_best : bool or None
        For the kinds that are optima: False if the search stopped at its time limit.
    steady_state : dict or None
        For the balanced kinds: the amounts at which the network is balanced.
    residual : float or None
        For the balanced kinds: the relative imbalance at `steady_state`; None if that is exact.
    core_reactions : list of Reaction or None
        For "dense" and "sparse": the reactions that every realization on the monomials and the
        declared complexes has.
    up_to : tuple of str
        What it needs of "scaling", "time" and "translation". Empty if its mass action is the
        model's equations.
    scaling : dict
        The positive factor of each variable, as a `Fraction`. All are 1 unless it needs a scaling.
    scaling_formulas : dict or None
        The same factors as SymPy expressions in the model's parameters. None if the rates are only
        numbers.
    denominator : SymPy expression or None
        D, in the amounts of the variables. None unless it needs a change of time.
    kinetic_complexes : list or None
        For a translation: the monomials of the laws that leave each of `complexes`, as a list of
        dictionaries, or None where a law is no sum of monomials.
    kinetic_deficiency : int or None
        For a translation in which each complex has one kinetic complex: the deficiency with those.

    Examples
    --------
    >>> realization = realize("x' = 6 + x - k*x + 6*x^2 - x^3; k = 12")
    >>> realization.type, realization.scope, realization.conditions
    ('II', 'region', [k > 1])
    """

    def __init__(
        self, model: Model, realization: results.Realization, options: Options | None = None
    ) -> None:
        super().__init__(realization.network)
        self._options = options or Options()
        self._model, self._system, self._found = model, realization.system_in(model), realization
        self.kind: results.Kind = realization.kind
        self.type: Literal["I", "II"] | None = realization.network.type
        self.flag: int = realization.network.flag
        self.scope: results.Scope | None = realization.holds.scope if realization.holds else None
        self.proven_best: bool | None = realization.proven_best
        self.residual: float | None = realization.balance.residual if realization.balance else None
        self.up_to: tuple[str, ...] = realization.up_to
        translated = realization.translation
        self.kinetic_deficiency: int | None = translated.kinetic_deficiency if translated else None

    @property
    def kinetic_complexes(self) -> list[list[dict[str, Fraction]] | None] | None:
        if not (translated := self._found.translation):
            return None
        each = map(translated.kinetic_complexes.get, self._network.complexes)
        return [None if own is None else list(map(coefficients, own)) for own in each]

    @property
    def extra_complex(self) -> dict[str, Fraction] | None:
        extra = self._found.extra_complex
        return None if extra is None else coefficients(extra)

    @property
    @own_settings()
    def conditions(self) -> list[Any]:
        from ..exporter.formulas.symbolic import condition

        return list(map(condition, self._found.holds.conditions)) if self._found.holds else []

    @property
    def steady_state(self) -> dict[str, Fraction] | None:
        balance = self._found.balance
        return {x: to_fraction(n) for x, n in balance.steady_state.items()} if balance else None

    @property
    def core_reactions(self) -> list[Reaction] | None:
        if self._found.core is None:
            return None
        core = set(self._found.core)
        return [reaction for reaction in self.reactions if reaction._edge in core]

    @property
    def scaling(self) -> dict[str, Fraction]:
        factors = self._found.scaling.factors if self._found.scaling else {}
        return dict.fromkeys(self._system.variables, Fraction(1)) | {
            x: to_fraction(c) for x, c in factors.items()
        }

    @property
    @own_settings()
    def scaling_formulas(self) -> dict[str, Any] | None:
        from ..exporter.formulas.symbolic_realization import factors

        has_formulas = self._found.formulas is not None
        return factors(self._found, self._system, numeric=False) if has_formulas else None

    @property
    @own_settings()
    def denominator(self) -> Any:
        from ..exporter.formulas.symbolic_realization import denominator

        return denominator(self._found, self._system, numeric=False)

    def _reactions(self) -> tuple[Reaction, ...]:
        if not self._found.translation:
            return super()._reactions()
        laws = translation.laws_in_amounts(self._model, self._found.translation)
        return tuple(
            Reaction(results.Edge(r.source, r.target), number, origin=r.flux.origin, _law=law)
            for (number, r), law in zip(translation.numbered(self._found), laws, strict=True)
        )

    def _reaction(self, edge: results.Edge, linkage_class: int) -> Reaction:
        coefficients = self._found.formulas
        formula = as_formula(coefficients[edge], self._system.symbols) if coefficients else None
        return Reaction(edge, linkage_class, to_fraction(self._found.rates[edge]), formula)

    @own_settings()
    def to_sympy(self, *, numeric: bool = False) -> dict[Any, Any]:
        """Return the differential equations that these reactions give, after any c and D.

        Parameters
        ----------
        numeric : bool, default False
            Use the values of the rate constants, not their formulas.

        Returns
        -------
        dict
            The right-hand side of each variable, both as SymPy objects.
        """
        from ..exporter.formulas.symbolic_realization import equations, translated_equations

        if self._found.translation:
            return translated_equations(self._model, self._found.translation, numeric=numeric)
        return equations(self._found, self._system, numeric=numeric)

    @own_settings()
    def to_latex(self, *, numeric: bool = False) -> str:
        """Return the reactions, rate constants and conditions as LaTeX that needs ``amsmath``.

        Parameters
        ----------
        numeric : bool, default False
            Give the values of the rate constants alone, without their formulas.
        """
        from ..exporter.report.latex.network import realization_latex

        return realization_latex(self._model, self._found, numeric=numeric)

    @own_settings()
    def to_sbml(self, level: Literal[2, 3] = 3, *, groups: bool = True) -> str:
        """Return the realized model as the text of an SBML file.

        Parameters
        ----------
        level : {3, 2}, default 3
            Level 3 Version 1, or Level 2 Version 4.
        groups : bool, default True
            In Level 3, mark the linkage classes with the package ``groups``. libRoadRunner finds
            no steady state of a model that has both that package and a conservation law.

        Raises
        ------
        UnsupportedError
            If this level cannot carry the model.
        """
        from ..exporter.models.sbml.realization import write_sbml

        check_format(None, level)
        return write_sbml(self._model, self._found, level=level, groups=groups).decode()

    @own_settings()
    def to_antimony(self) -> str:
        """Return the realized model as Antimony text, which Tellurium reads."""
        from ..exporter.models.antimony.realization import write_antimony

        return write_antimony(self._model, self._found).decode()

    def write(self, path: FilePath, *, level: Literal[2, 3] = 3, groups: bool = True) -> None:
        """Write the realized model to a file. A failure leaves an existing file as it was.

        Parameters
        ----------
        path : path
            Antimony is written if the name ends in ``.ant``, and SBML for ``.xml`` or ``.sbml``.
        level : {3, 2}, default 3
            SBML Level 3 Version 1, or Level 2 Version 4.
        groups : bool, default True
            In Level 3, mark the linkage classes with the package ``groups``. See `to_sbml`.

        Raises
        ------
        InputError
            If the name has another ending, or the file cannot be written.
        UnsupportedError
            If the format cannot carry the model.
        """
        check_format(path, level)
        is_antimony = Path(path).suffix.lower() == ".ant"
        content = self.to_antimony() if is_antimony else self.to_sbml(level, groups=groups)
        write_atomically(path, content.encode())

    @own_settings()
    def to_dict(self) -> dict[str, Any]:
        """Return the dictionary that ``realize --json`` prints. Exact numbers are strings."""
        found = self._found
        return {
            "schema": json_report.SCHEMA,
            "kind": self.kind,
            "assumptions": list(self._model.assumptions),
            **realization_json(self._found, self._system),
            **equivalence_json(self._found, self._system),
            **(translation.translation_json(self._model, found) if found.translation else {}),
        }

    def _solver_advice(self, has_groups: bool) -> list[str]:
        from ..exporter.models.realized.solver_advice import groups_advice, solver_advice

        about_groups = groups_advice(self._model, self._found) if has_groups else None
        return list(filter(None, [about_groups, solver_advice(self._model, self._found)]))

    def _as_source(self) -> ModelSource:
        return self.to_sbml()

    @cached_property
    def _claims(self) -> list[str]:
        """What is proved about the steady states, by `steady_states` where no theorem tells."""
        claim = self._found.guarantee
        if claim is None or claim.at_most is not None:
            return list(filter(None, [guarantee(self._found)]))
        from ..analysis.steady_states.count_and_capacity import analyze_steady_states

        with command_effort(self._options) as effort:
            found = analyze_steady_states(self._model, "brief", effort)
        return with_other_methods(self._found, found)

    def _lines(self) -> list[text.Line]:
        claims = [*self._model.assumptions, *self._claims]
        if self._found.translation:
            lines = translation_lines(self._model, self._found)
        else:
            lines = realization_lines(self._found, self._system, title(self._found))
        return [*lines, *(text.Line(c, "  ") for c in claims)]

    @own_settings()
    def __str__(self) -> str:
        return text.as_text(self._lines())

    def __repr__(self) -> str:
        return f"<{title(self._found)}: {wording.describe_network(self._network)}>"

    @own_settings()
    def _repr_html_(self) -> str:
        from ..exporter.report.html.pages import realization_fragment

        return realization_fragment(self._model, self._found, self._claims)


def check_format(output: FilePath | None, level: int) -> None:
    check_choice("SBML level", level, (2, 3))
    if output in results.KINDS:
        way_out = "Use " + option("--as") + f', or kind="{output}".'
        raise InputError(f"{output} is a kind, not a file name. " + way_out)
    if output is not None and Path(output).suffix.lower() not in (".xml", ".sbml", ".ant", ""):
        raise InputError(
            f"Cannot tell which format {output} should have. "
            "End the name in .xml for SBML or in .ant for Antimony."
        )
