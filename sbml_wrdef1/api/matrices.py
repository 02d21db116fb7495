"""`matrices` and `cone`: the input of the theory, and the cone that the paper studies."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import partial
from typing import Any, Literal, Unpack

from flint import fmpz

from ..analysis.realizations.cone import extreme_rays, is_cyclic, require_cdd
from ..analysis.realizations.low_deficiency import Decision
from ..analysis.structure.as_written import as_written
from ..crn.complexes import Number
from ..crn.notation import counted, show_monomial, show_number
from ..crn.process_state import own_settings
from ..crn.rationals import to_fraction
from ..crn.system import System
from ..exporter.report.json_values import SCHEMA
from ..exporter.report.text import Line, as_text, table
from .effort import command_effort
from .inputs import ModelSource, Options, equations_of, read, with_shared_help


class Matrices:
    """The result of `matrices`: the equations as dx/dt = W x^Y, for species in amounts.

    It can be given to the other functions as a model.

    Attributes
    ----------
    variables : tuple of str
        The ids of the variables, one for each row.
    monomials : tuple of str
        The monomials, one for each column, in order of degree and then of name.
    Y : list of list of Fraction
        The exponents: each column is a source complex.
    W : list of list of Fraction
        The coefficients: each column is the net vector of that complex.
    assumptions : tuple of str
        A sentence for each option, default or rounding that the result rests on.

    Examples
    --------
    >>> result = matrices("x' = x - 0.5*x^2")
    >>> result.variables, result.monomials
    (('x',), ('x', 'x^2'))
    """

    def __init__(self, system: System, assumptions: Sequence[str]) -> None:
        self._system = system
        self.assumptions = tuple(assumptions)
        self.variables: tuple[str, ...] = system.variables
        self.monomials = tuple(map(show_monomial, system.net_vectors))

    def _rows(self, name: str) -> list[list[Number]]:
        net_vectors = self._system.net_vectors
        columns = [dict(y) for y in net_vectors] if name == "Y" else list(net_vectors.values())
        return [[column.get(x, 0) for column in columns] for x in self.variables]

    @property
    def Y(self) -> list[list[Fraction]]:
        """The exponents of the monomials, Y_s."""
        return [list(map(to_fraction, row)) for row in self._rows("Y")]

    @property
    def W(self) -> list[list[Fraction]]:
        """The coefficients of the monomials, whose columns are the net vectors."""
        return [list(map(to_fraction, row)) for row in self._rows("W")]

    def to_pandas(self) -> tuple[Any, Any]:
        """Y and W as labelled `DataFrame`s."""
        import pandas

        labels = list(self.variables), list(self.monomials)
        return pandas.DataFrame(self.Y, *labels), pandas.DataFrame(self.W, *labels)

    def to_sympy(self) -> tuple[Any, Any]:
        """Y and W as SymPy matrices."""
        import sympy

        return sympy.Matrix(self.Y), sympy.Matrix(self.W)

    @own_settings()
    def to_latex(self) -> str:
        """Return the equations in numbers, then Y and W, as LaTeX that needs ``amsmath``."""
        from ..exporter.report.latex.differential_equations import matrices_latex

        return matrices_latex(self._system, self.assumptions)

    def to_dict(self) -> dict[str, Any]:
        """Return the dictionary that ``matrices --json`` prints. Exact numbers are strings."""
        rows = {name: [list(map(str, row)) for row in self._rows(name)] for name in "YW"}
        about = {"assumptions": list(self.assumptions), "variables": list(self.variables)}
        return {"schema": SCHEMA, **about, **rows}

    def _as_source(self) -> ModelSource:
        return self.Y, self.W, self.variables

    def _lines(self) -> Iterator[Line]:
        yield from (Line(assumption, style="yellow") for assumption in self.assumptions)
        rows = []
        for name, heading in ("Y", "Y_s"), ("W", "W"):
            rows += [[heading, *self.monomials]]
            for x, row in zip(self.variables, self._rows(name), strict=True):
                rows += [[x, *(show_number(n) if n else "0" for n in row)]]
            rows += [[""] * len(rows[0])]
        yield from table(rows[:-1], numbers=True)

    def __str__(self) -> str:
        return as_text(self._lines())

    def __repr__(self) -> str:
        sizes = counted(len(self.variables), "variable"), counted(len(self.monomials), "monomial")
        return "<Matrices: {}, {}>".format(*sizes)

    def _repr_html_(self) -> str:
        y, w = self.to_pandas()
        return f"<p>Y<sub>s</sub></p>{y._repr_html_()}<p>W</p>{w._repr_html_()}"


@dataclass(frozen=True)
class Ray:
    """An extreme ray of a `Cone`.

    Attributes
    ----------
    vector : tuple of int
        An entry for each monomial, scaled to whole numbers without a common factor.
    kind : {"cyclic", "stoichiometric"} or None
        "cyclic" if the ray is in the kernel of the Laplacian of the weakly reversible realization
        of deficiency zero, or else one. None if there is no such realization to judge it by.

    Examples
    --------
    >>> Ray((1, 1), "cyclic").vector
    (1, 1)
    """

    vector: tuple[int, ...]
    kind: Literal["cyclic", "stoichiometric"] | None


@dataclass(frozen=True)
class Cone:
    """The result of `cone`: the extreme rays of ker W ∩ R≥0.

    Attributes
    ----------
    monomials : tuple of str
        What each entry of a ray belongs to. These are the columns of `matrices`.
    rays : tuple of Ray
        The extreme rays. There are none if the cone is the origin alone.
    assumptions : tuple of str
        A sentence for each option, default or rounding that the result rests on.

    Examples
    --------
    >>> cone("x' = 1 - x").monomials
    ('1', 'x')
    """

    monomials: tuple[str, ...]
    rays: tuple[Ray, ...]
    assumptions: tuple[str, ...] = field(repr=False)

    def to_pandas(self) -> Any:
        """A `DataFrame` with a row for each ray, indexed by its kind."""
        import pandas

        kinds = pandas.Index([ray.kind for ray in self.rays], name="kind")
        return pandas.DataFrame([ray.vector for ray in self.rays], kinds, list(self.monomials))

    def to_dict(self) -> dict[str, Any]:
        """Return the dictionary that ``cone --json`` prints. Exact numbers are strings."""
        return {
            "schema": SCHEMA,
            "assumptions": list(self.assumptions),
            "monomials": list(self.monomials),
            "rays": [{"vector": _digits(ray), "kind": ray.kind} for ray in self.rays],
        }

    def _lines(self) -> Iterator[Line]:
        yield from (Line(assumption, style="yellow") for assumption in self.assumptions)
        yield Line(f"The non-negative kernel of W has {counted(len(self.rays), 'extreme ray')}.")
        if self.rays:
            rows = [[ray.kind or "", *_digits(ray)] for ray in self.rays]
            yield from table([["", *self.monomials], *rows], numbers=True)

    def __str__(self) -> str:
        return as_text(self._lines())

    def _repr_html_(self) -> str:
        return str(self.to_pandas()._repr_html_())


def _digits(ray: Ray) -> list[str]:
    return [str(fmpz(n)) for n in ray.vector]  # Python refuses to print a very long int.


@with_shared_help
@own_settings()
def matrices(model: ModelSource, **options: Unpack[Options]) -> Matrices:
    """Write a model's equations exactly as dx/dt = W x^Y.

    Parameters
    ----------
    model : path, str or object
        {model}

    Returns
    -------
    Matrices
        Y and W, with a row for each variable and a column for each monomial.

    Raises
    ------
    UnsupportedError
        If the equations are neither polynomial nor power laws.
    InputError
        If the model cannot be read, or an argument is wrong.

    Examples
    --------
    >>> matrices("x' = x - 0.5*x^2").W
    [[Fraction(1, 1), Fraction(-1, 2)]]
    """
    with command_effort(options):
        loaded = read(model, options)
    return Matrices(equations_of(loaded), loaded.assumptions)


@with_shared_help
@own_settings()
def cone(model: ModelSource, **options: Unpack[Options]) -> Cone:
    """List the extreme rays of ker W ∩ R≥0, the cone from which Algorithm 1 of [1]_ starts.

    This needs pycddlib, which the extra ``sbml-wrdef1[cdd]`` installs.

    Parameters
    ----------
    model : path, str or object
        {model}

    Returns
    -------
    Cone
        The rays, each marked as cyclic or stoichiometric where a realization tells which.

    Raises
    ------
    UnsupportedError
        If the equations are neither polynomial nor power laws.
    LimitError
        If the rays were not found within `time_limit`. There can be exponentially many.
    InputError
        If the model cannot be read, an argument is wrong, or pycddlib is not installed.

    References
    ----------
    .. [1] G. Craciun, A. Deshpande and J. Jin, "Weakly reversible deficiency one realizations of
       polynomial dynamical systems: an algorithmic perspective".

    Examples
    --------
    >>> cone("x' = 2 - x").rays
    (Ray(vector=(1, 2), kind='cyclic'),)
    """
    from ..crn.child_process import run_in_child

    require_cdd()
    with command_effort(options):
        loaded = read(model, options)
        system = equations_of(loaded)
        decision = Decision(system, as_written(loaded))
        realization = decision.zero.realization or decision.one.realization
        found = run_in_child("cddlib", partial(extreme_rays, system.net_vectors))
    rays = []
    for ray in found:
        vector = tuple(int(ray.get(y, 0)) for y in system.net_vectors)
        cyclic = realization and is_cyclic(ray, realization.rates)
        rays.append(Ray(vector, "cyclic" if cyclic else "stoichiometric" if realization else None))
    return Cone(tuple(map(show_monomial, system.net_vectors)), tuple(rays), loaded.assumptions)
