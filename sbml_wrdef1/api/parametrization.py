"""The public view of the formulas for the steady states."""

from fractions import Fraction
from typing import Any

from ..crn.formula import show_formula
from ..crn.model import Model
from ..crn.parametrization import SteadyStateFormulas
from ..crn.process_state import own_settings
from ..crn.rationals import to_fraction
from ..exporter.report import text
from ..exporter.report.answer import part_lines
from ..exporter.report.steady_states import formulas


class Parametrization:
    """The positive steady states as formulas in the parameters and a few free variables.

    A variable stands for its amount. Conserved totals are not imposed: the free variables range
    over the steady states of all totals.

    Attributes
    ----------
    free : tuple of str
        The variables that may take any positive values that meet the `conditions`.
    formulas : dict
        The formula of each other variable, and of each shared subexpression, as text. Each may
        read the free variables, the parameters and the names before it.
    parameters : dict
        The current value of each constant in them.
    conditions : tuple of str
        The expressions that must be zero as well. The formulas are complete if there is none.
    positive : tuple of str
        The variables whose formula subtracts, and must come out positive.
    assumptions : tuple of str
        The statements about parameters on which the formulas rest, beyond their signs.
    robust : dict
        The amount of each variable that the formulas show to be the same for all totals.
    empty : bool
        Whether it is proved that there is no positive steady state at all.

    Examples
    --------
    >>> found = steady_states("A + B -> 2B, B -> A", formulas=True).parametrization
    >>> found.free, found.formulas
    (('B',), {'A': 'k2/k1'})
    >>> found.to_sympy()
    {A: k2/k1, B: B}
    """

    def __init__(self, model: Model, found: SteadyStateFormulas) -> None:
        assert found.parametrization is not None
        self._model, self._found, self._result = model, found, found.parametrization
        result = self._result
        self.free: tuple[str, ...] = result.free
        self.formulas = {name: show_formula(formula) for name, formula in result.formulas}
        self.parameters: dict[str, Fraction] = {
            id: to_fraction(value) for id, value in result.parameters.items()
        }
        self.conditions = tuple(map(show_formula, result.conditions.values()))
        self.positive: tuple[str, ...] = result.positive
        self.assumptions = tuple(map(show_formula, result.assumptions))
        self.robust = dict(found.robust)
        self.empty: bool = result.is_empty

    @own_settings()
    def to_sympy(self, *, named: bool = False) -> dict[Any, Any]:
        """Return the SymPy expression of each variable, in the free ones and the parameters.

        Parameters
        ----------
        named : bool, default False
            Return the `formulas` as they are, with their names. For a large model that is far
            shorter.
        """
        from ..exporter.formulas.symbolic import expression

        known = self._expressions(named=named)
        names = self.formulas if named else self._result.variables
        return {expression(x): known.get(x, expression(x)) for x in names}

    @own_settings()
    def conditions_to_sympy(self, *, named: bool = False) -> list[Any]:
        """Return the `conditions` as SymPy expressions.

        Parameters
        ----------
        named : bool, default False
            Keep the names of the `formulas`, as in `to_sympy`.
        """
        from ..exporter.formulas.symbolic import expression

        known = {} if named else self._expressions(named=False)
        return [expression(formula, known) for formula in self._result.conditions.values()]

    def _expressions(self, *, named: bool) -> dict[str, Any]:
        from ..exporter.formulas.symbolic import expression

        constants = {id: expression(formula) for id, formula in self._result.constants.items()}
        known = dict(constants)
        for name, formula in self._result.formulas:
            known[name] = expression(formula, constants if named else known)
        return known

    @own_settings()
    def to_latex(self) -> str:
        """Return the formulas and the remaining equations as LaTeX that needs ``amsmath``."""
        return formulas.formulas_latex(self._model, self._found)

    @own_settings()
    def __str__(self) -> str:
        return text.as_text(part_lines(formulas.formula_parts(self._model, self._found)))

    def __repr__(self) -> str:
        return f"<Parametrization of {self._model.title!r}: free={self.free}>"

    def _repr_latex_(self) -> str:
        return self.to_latex()
