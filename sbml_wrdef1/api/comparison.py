"""`verify`: do two models have the same differential equations?"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, Unpack

from ..analysis.comparison.compare import compare
from ..crn.comparison import Difference, Outcome
from ..crn.errors import InputError, UnsupportedError
from ..crn.model import Model
from ..crn.process_state import own_settings
from ..crn.rationals import to_fmpq, to_fraction
from ..exporter.report import comparison as wording
from ..exporter.report.json_values import SCHEMA, exact_json
from ..exporter.report.sections.obstacles import refusal
from ..exporter.report.text import Line, as_text
from .effort import command_effort
from .inputs import ModelSource, Options, read, with_shared_help


@dataclass(frozen=True)
class Comparison:
    """The result of `verify`. In an ``if`` it is true if the equations are the same.

    Attributes
    ----------
    equivalent : bool
        Whether the equations are the same, within the tolerance.
    differences : tuple of Difference
        The terms that differ, in the equations that do.
    premises : tuple of str
        What the answer rests on, such as a variable that must not be negative, or an option.
    sizes : dict
        For each variable whose compartments differ in size, the two sizes as `Fraction`; None for
        one that is missing or changes. Its concentrations differ where its amounts agree.
    notes : tuple of str
        The premises, and what else differs, such as initial values and sizes.
    tolerance : float
        The relative tolerance that was allowed.

    Examples
    --------
    >>> bool(verify("x' = -x", "x' = -1.001*x", tolerance=0.01))
    True
    """

    equivalent: bool
    differences: tuple[Difference, ...]
    notes: tuple[str, ...]
    tolerance: float = field(repr=False)
    premises: tuple[str, ...]
    _outcome: Outcome = field(repr=False, compare=False)

    @property
    def sizes(self) -> dict[str, tuple[Fraction | None, ...]]:
        return {
            x: tuple([None if size is None else to_fraction(size) for size in sizes])
            for x, sizes in self._outcome.sizes.items()
        }

    def __bool__(self) -> bool:
        return self.equivalent

    def to_pandas(self) -> Any:
        """Return the differences as a `DataFrame`, with a row for each."""
        import pandas

        return pandas.DataFrame(
            map(vars, self.differences), columns=["variable", "monomial", "a", "b"]
        )

    def to_dict(self) -> dict[str, Any]:
        """Return the dictionary that ``verify --json`` prints. Exact numbers are strings."""
        return {
            "schema": SCHEMA,
            "equivalent": self.equivalent,
            "tolerance": self.tolerance,
            "differences": [
                {**vars(d), "a": str(to_fmpq(d.a)), "b": str(to_fmpq(d.b))}
                for d in self.differences
            ],
            "notes": list(self.notes),
            "premises": list(self.premises),
            "non_negative": list(self._outcome.non_negative),
            "sizes": [
                exact_json({"variable": x, "a": a, "b": b})
                for x, (a, b) in self._outcome.sizes.items()
            ],
        }

    def _lines(self) -> Iterator[Line]:
        return wording.lines(self._outcome, self.tolerance)

    def __str__(self) -> str:
        return as_text(self._lines())


@with_shared_help
@own_settings()
def verify(
    a: ModelSource, b: ModelSource, *, tolerance: float = 0, **options: Unpack[Options]
) -> Comparison:
    """Compare the differential equations of two models exactly, at their current values.

    The equations may be polynomial, power-law or rational, as with Michaelis-Menten and Hill laws.
    Equations with other functions, or with time, are confirmed if their terms are the same.
    Variables are matched by id, and species are compared in amounts. The options apply to both.

    Parameters
    ----------
    a, b : path, str or object
        {model}
    tolerance : float, default 0
        The relative difference that two coefficients may have, at least 0 and below 1. It is meant
        for files that another tool has rounded.

    Returns
    -------
    Comparison
        It is true if the equations are the same, and lists the terms that differ.

    Raises
    ------
    UnsupportedError
        If a model has no plain differential equations, or terms differ that are not rational.
    LimitError
        If putting two equations over a common denominator takes too much work.
    InputError
        If a model cannot be read, or an argument is wrong.

    Examples
    --------
    >>> verify("inflow: -> x; 2 - x", "x' = 2 - x").equivalent
    True
    >>> verify("x' = 1 - x/(1 + x)", "x' = 2/(2 + 2*x)").premises
    ('No denominator is zero.',)
    """
    if not 0 <= tolerance < 1:
        raise InputError("The tolerance is relative, so it must be at least 0 and below 1.")
    allowed = to_fmpq(Fraction(str(tolerance)))
    with command_effort(options) as effort:
        models = _comparable(read(a, options), "first"), _comparable(read(b, options), "second")
        try:
            outcome = compare(*models, allowed, effort)
        except UnsupportedError as error:
            raise _with_functions(error, *models) from None
    differences, premises = outcome.differences, tuple(wording.premises(outcome))
    notes = (*premises, *wording.remarks(outcome))
    return Comparison(not differences, differences, notes, float(tolerance), premises, outcome)


def _comparable(model: Model, position: str) -> Model:
    if model.system or model.has_laws:
        return model
    others = model.beyond_the_laws or model.obstacles
    name = model.source or f"The {position} model"
    lead = f"{name} cannot be read as differential equations:"
    raise UnsupportedError(refusal(lead, others))


def _with_functions(error: UnsupportedError, a: Model, b: Model) -> UnsupportedError:
    """Return the error with the laws that are not rational, of the first model that has some."""
    for model, position in (a, "first"), (b, "second"):
        if laws := [o for o in model.obstacles if "divides by" not in o.message]:
            lead = f" {model.source or f'The {position} model'} has these:"
            return UnsupportedError(refusal(error._message + lead, laws))
    return error
