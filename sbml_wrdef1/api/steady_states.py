"""`steady_states`: how many a model has, with a witness, a proof and a diagram on request."""

import os
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING, Unpack

from ..algebra.effort import Effort
from ..crn.errors import InputError, LimitError, NoWitnessError, UnsupportedError
from ..crn.files import check_writable
from ..crn.parametrization import SteadyStateFormulas
from ..crn.process_state import own_settings
from ..crn.spelling import joined, spelled
from ..crn.steady_states import EffortLevel, SteadyStateAnalysis
from ..exporter.report.steady_states.capacity import bound_sentence, evidence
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
from .steady_state_results import SteadyStates

if TYPE_CHECKING:
    from .vary import Vary

_WITNESS_SHARE, _STATES_SHARE = 0.75, 0.5
"""The shares of the time for a witness and for the states alone, if a diagram or proof follows."""


@with_shared_help
@own_settings()
def steady_states(
    model: ModelSource,
    *,
    capacity: bool = True,
    witness: bool | FilePath = False,
    free: Free | None = None,
    proof: FilePath | None = None,
    vary: "Vary | None" = None,
    plot: FilePath | None = None,
    species: str | Sequence[str] | None = None,
    cycles: bool = False,
    formulas: bool | FilePath = False,
    **options: Unpack[Options],
) -> SteadyStates:
    """Tell how many steady states a model has, and whether it can be a switch, with proof.

    The laws may be any smooth functions of the variables. Bounds on the number need mass action,
    Michaelis–Menten, Hill or other laws that are ratios of sums of powers.

    Parameters
    ----------
    model : path, str or object
        {model}
    capacity : bool, default True
        False asks only about the current values, which is quicker. With `load`, that suits a loop
        over values.
    witness : bool or path, default False
        Search until the time limit for values with several positive steady states. Given a path,
        also write the model there with those values, or else with those of a switch with zeros.
    free : str, list or dict, optional
        The only values that a witness may change, and how far: ``"k1"``, ``["k1=0.1:10", "k2"]``
        or ``{"k1": (0.1, 10), "k2": None}``.
    proof : path, optional
        A file for the conditions behind "none" and "at most one", in SMT-LIB, which any SMT
        solver can check.
    vary : str, tuple or list, optional
        Follow the steady states along a parameter, or along a total through a species' initial
        value: ``"k1"``, ``"k1=0.1:10"`` or ``("k1", 0.1, 10)``. The result has the `Diagram`.
        Given a list of two of these, it has their `Plane` instead.
    plot : path, optional
        An ``.svg``, ``.png``, ``.pdf`` or ``.csv`` file for that diagram.
    species : str or sequence of str, optional
        The variables that the diagram shows.
    cycles : bool, default False
        Also follow the periodic orbits in that diagram.
    formulas : bool or path, default False
        Solve for the positive steady states in terms of the parameters. The result has the
        `Parametrization`. Given a path, also write the formulas there as LaTeX.

    Returns
    -------
    SteadyStates
        Any model that can be read gets one. What is not decided is None in it.

    Raises
    ------
    InputError
        If the model cannot be read, a file cannot be written, or an argument is wrong.
    NoWitnessError
        If `witness` is a path, no values give two positive states, and no switch was found.
    LimitError
        If `witness` is a path, and no such values were found in time.
    UnsupportedError
        If a file or a diagram is asked for, and the model has an obstacle.

    Examples
    --------
    >>> result = steady_states("x' = k - V*x/(K + x); k = 1; V = 3; K = 2; x = 5")
    >>> result.count, result.capacity.answer
    (Count(at_least=1, at_most=1), 'at-most-one')
    """
    request = Request(
        witness, proof, vary, plot, species, cycles, formulas=formulas, capacity=capacity, free=free
    )
    result, files = study(model, request, options)
    for output, content in files:
        write_output(output, content(), model)
    return result


@dataclass(frozen=True)
class Request:
    """What is asked for beside the answer, as `steady_states` takes it."""

    witness: bool | FilePath
    proof: FilePath | None
    vary: "Vary | None"
    plot: FilePath | None
    species: str | Sequence[str] | None
    cycles: bool = False
    formulas: bool | FilePath = False
    capacity: bool = True
    free: Free | None = None

    @property
    def latex_path(self) -> FilePath | None:
        return self.formulas if isinstance(self.formulas, str | os.PathLike) else None

    @property
    def witness_path(self) -> FilePath | None:
        return self.witness if isinstance(self.witness, str | os.PathLike) else None

    @property
    def has_diagram(self) -> bool:
        return self.vary is not None or self.plot is not None


@own_settings()
def study(
    source: ModelSource, request: Request, options: Options
) -> tuple[SteadyStates, list[tuple[FilePath, Callable[[], bytes]]]]:
    """Return the result, and each output file with a function that makes its content or raises."""
    from ..analysis.steady_states.count_and_capacity import analyze_steady_states

    check_options(options)
    _check_request(request, source)
    with command_effort(options) as effort:
        if request.witness_path is not None:
            from .witness import rereadable

            source = rereadable(source, options)
        model = read(source, options)
        if request.has_diagram:
            from .vary import diagram_request, make_diagram

            asked = diagram_request(model, request.vary, request.species, request.cycles)
        level: EffortLevel = "until-witness" if request.witness else "thorough"
        free = free_ranges(model, request.free)
        found = analyze_steady_states(
            model, level, _share(effort, request), capacity=request.capacity, free=free
        )
        formulas = _formulas(found, effort) if request.formulas else None
        diagram = make_diagram(model, found, asked, effort) if request.has_diagram else None
    files: list[tuple[FilePath, Callable[[], bytes]]] = []
    if request.proof is not None:
        files.append((request.proof, partial(_proof, found, effort)))
    if request.plot is not None and diagram:
        files.append((request.plot, partial(diagram._content, request.plot)))
    if (path := request.witness_path) is not None:
        files.append((path, partial(_witness_file, source, found, options, path)))
    if request.latex_path is not None and formulas:
        files.append((request.latex_path, partial(_latex, found, formulas)))
    return SteadyStates(model, found, diagram, formulas), files


def _share(effort: Effort, request: Request) -> Effort:
    """Return the effort for the states and the witness, which leaves time for what follows."""
    if request.has_diagram or request.formulas or (request.witness and request.proof is not None):
        share = _WITNESS_SHARE if request.witness else _STATES_SHARE
        return Effort(seconds=share * effort.seconds_left, within=effort)
    return effort


def _check_request(request: Request, source: ModelSource) -> None:
    """Raise an error for a wrong request, before the long work starts."""
    if request.witness and not request.capacity:
        raise InputError(
            spelled("`--witness` asks about other values, and `--no-capacity` does not.")
        )
    paths = request.witness_path, request.proof, request.plot, request.latex_path
    outputs = [path for path in paths if path is not None]
    if len({os.path.realpath(path) for path in outputs}) < len(outputs):
        raise InputError("The outputs each need a file of their own.")
    if request.species is not None and not request.has_diagram:
        raise InputError(spelled("`--species` chooses what a diagram shows, so it needs `--vary`."))
    if request.cycles and not request.has_diagram:
        raise InputError(spelled("`--cycles` adds to a diagram, so it needs `--vary`."))
    if request.witness_path is not None:
        from .witness import check_witness_name

        check_witness_name(request.witness_path)
    if request.plot is not None:
        from .diagram import plot_format

        plot_format(request.plot)
    for path in outputs:
        check_output(path, source)
        check_writable(path)


def _formulas(found: SteadyStateAnalysis, effort: Effort) -> SteadyStateFormulas:
    from ..analysis.steady_states.formulas.consequences import steady_state_formulas

    return steady_state_formulas(found, effort)


def _latex(found: SteadyStateAnalysis, formulas: SteadyStateFormulas) -> bytes:
    from ..exporter.report.steady_states.formulas import formulas_latex, why_no_formulas

    if formulas.parametrization:
        return formulas_latex(found.model, formulas).encode()
    if formulas.limit != "laws":
        raise LimitError(why_no_formulas(formulas))
    if found.obstacles:
        raise UnsupportedError("There are no formulas to write. " + found.obstacles[0].message)
    raise UnsupportedError(why_no_formulas(formulas))


def _proof(found: SteadyStateAnalysis, effort: Effort) -> bytes:
    from ..analysis.steady_states.budgets import Budgets
    from ..analysis.steady_states.uniqueness.claims import prove
    from ..exporter.proofs.smt_lib import smt_lib

    if found.obstacles or found.model.kinetics is None:
        raise UnsupportedError("There is no proof to write. " + found.obstacles[0].message)
    return smt_lib(
        prove(found.model.kinetics, Budgets(found.effort, effort).of("uniqueness"))
    ).encode()


def _witness_file(
    source: ModelSource, found: SteadyStateAnalysis, options: Options, path: FilePath
) -> bytes:
    from .witness import witness_file

    if witness := found.witness_to_write:
        return witness_file(source, witness, options, output=path)
    if found.obstacles:
        raise UnsupportedError("No witness was looked for. " + found.obstacles[0].message)
    if found.capacity.answer:
        why = [bound_sentence(found), *evidence(found)]
        if found.boundary.faces:
            why.append("A switch with a variable at zero was not found, but is not ruled out.")
        raise NoWitnessError(joined(" ", ["There is no witness.", *why]))
    from ..analysis.steady_states.witness.search import MAX_VARIABLES

    advice = (
        spelled("To search longer, raise `--time-limit`.")
        if found.out_of_time
        else "The search needs parameters that have a number as their value, not a rule, "
        f"and at most {MAX_VARIABLES} variables."
    )
    raise LimitError("No witness was found, but there may be one. " + advice)
