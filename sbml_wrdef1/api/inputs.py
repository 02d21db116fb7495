"""What the public functions take: a model in any form, the options for reading it, an output."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from inspect import cleandoc
from numbers import Real
from pathlib import Path
from typing import Any, Literal, Protocol, TypeAlias, TypedDict, TypeVar, get_args

from ..analysis.realizations.generic_values import at_best_generic_values
from ..crn.errors import InputError, UnsupportedError
from ..crn.files import check_writable, write_atomically
from ..crn.model import Model
from ..crn.process_state import own_settings
from ..crn.system import System
from ..crn.time_limit import DEFAULT_SECONDS
from ..importer import options as reading
from ..importer.declarations import Declarations
from ..importer.document import Document
from ..importer.names import known_id
from ..importer.reading import ModelReader, build_model
from ..importer.sbml.model import read_declarations
from ..importer.sources import File, fetch, is_lines, load, load_table

ModelSource: TypeAlias = object
FilePath: TypeAlias = str | os.PathLike[str]
Function = TypeVar("Function")
Method: TypeAlias = Literal["direct", "paper"]

_MAX_EFFORT = 1_000_000
"""With this factor, the largest budget of steps lasts for months."""


class _Frame(Protocol):
    """A DataFrame or Series of pandas."""

    @property
    def iloc(self) -> Any: ...


Values: TypeAlias = Mapping[Any, reading.Value] | FilePath | _Frame | reading.ValueTable


@dataclass(frozen=True, repr=False)
class LoadedModel:
    """What `load` returns: a source that is fetched, what it declares, and where it came from."""

    source: ModelSource
    declarations: Declarations
    path: str | None

    def _as_source(self) -> ModelSource:
        return self.source

    def __repr__(self) -> str:
        declared = self.declarations
        return f"<Loaded model {declared.label.name or declared.id or declared.source!r}>"


class Options(TypedDict, total=False):
    """The keyword arguments that the public functions share. `_OPTIONS_HELP` describes them."""

    values: Values | Sequence[Values] | None
    freeze_time: reading.Value | None
    clamp: str | Sequence[str] | None
    ignore_events: bool
    reduce: bool
    assume_mass_action: bool
    entry: str | None
    condition: str | None
    method: Method
    time_limit: float
    effort: float


_MODEL_HELP = """\
A file (SBML, Antimony, COPASI, XPPAUT, a PEtab problem or an archive, compressed or not), a
    BioModels id such as ``"biomodels:38"``, reactions or equations such as ``"A + B <-> C"`` or
    ``"dx/dt = 1 - x"`` (one string, or a list of them), SBML or Antimony text, a libSBML
    document, a RoadRunner or basico model, a dictionary of SymPy right-hand sides, ``(Y, W)``,
    or a result of `load`, `matrices` or `realize`."""

_OPTIONS_HELP = """
Other Parameters
----------------
values : mapping, path, DataFrame or a list of them, optional
    New values by id or name, such as ``{"k1": 0.5}``. A string like ``"1/3"`` is exact. A file
    or DataFrame is a PEtab parameter table, or two columns of ids and values; it may have ids
    that the model lacks. In a list, mappings win over tables, and later ones over earlier ones.
freeze_time : number, optional
    Hold time at this value in all rates and rules. Initial assignments still see time 0.
    ``math.inf`` takes inputs at their final values.
clamp : str or list of str, optional
    The variables to hold at their initial values, by id or name.
ignore_events : bool, default False
    Leave the model's events out.
reduce : bool, default False
    Fix the variables that never change, and drop those that no rate depends on.
assume_mass_action : bool, default False
    Replace each kinetic law by mass action with generic rate constants.
entry : str, optional
    Which model of a COMBINE archive to read.
condition : str, optional
    Which condition of a PEtab problem to apply.
method : {"direct", "paper"}, default "direct"
    How deficiency one is decided. "paper" is Algorithm 1 of Craciun, Deshpande and Jin, which
    needs the extra ``sbml-wrdef1[cdd]``.
time_limit : float, default 60
    The seconds that the whole call may take. What was proved by then is returned, and the rest is
    not decided. ``math.inf`` is no limit.
effort : float, default 1
    A factor on the steps that each search may take. Try 10 where a result is not decided.
"""


def with_shared_help(function: Function) -> Function:
    """Complete a docstring: describe the `{model}`, and list the options before "Raises"."""
    text = cleandoc(function.__doc__ or "").replace("{model}", _MODEL_HELP)
    function.__doc__ = text.replace("\nRaises\n", f"{_OPTIONS_HELP}\nRaises\n")
    return function


def check_options(options: Options) -> None:
    if unknown := sorted(options.keys() - Options.__optional_keys__):
        known = ", ".join(Options.__annotations__)
        raise TypeError(f"Unexpected keyword argument {unknown[0]!r}. The options are {known}.")
    check_choice("method", options.get("method", "direct"), get_args(Method))
    seconds = options.get("time_limit", DEFAULT_SECONDS)
    if not isinstance(seconds, Real) or not float(seconds) > 0:
        raise InputError("The time limit must be a positive number of seconds; inf is no limit.")
    factor = options.get("effort", 1)
    if not isinstance(factor, Real) or not 0 < float(factor) <= _MAX_EFFORT:
        raise InputError(f"The effort must be a positive factor, up to {_MAX_EFFORT:,}.")
    _listed_values(options)
    if (time := options.get("freeze_time")) is not None:
        reading.frozen_time(time)
    _clamped(options)
    if not isinstance(options.get("condition"), str | None):
        raise InputError('Give the id of one condition, as in condition="control".')


def _clamped(options: Options) -> tuple[str, ...]:
    given = options.get("clamp")
    names = [] if given is None else given if isinstance(given, list | tuple | set) else [given]
    if not all(isinstance(name, str) or hasattr(name, "is_Symbol") for name in names):
        raise InputError('Name the variables to clamp, as in clamp="A" or clamp=["A", "B"].')
    return tuple(sorted(set(map(str, names))))


def _listed_values(options: Options) -> list[Any]:
    values = options.get("values")
    is_list = isinstance(values, list | tuple) and not isinstance(values, reading.ValueTable)
    listed: list[Any] = [] if values is None else [*values] if is_list else [values]  # type: ignore[misc]
    for each in listed:
        is_table = isinstance(each, str | os.PathLike | reading.ValueTable) or hasattr(each, "iloc")
        if not is_table and not isinstance(each, Mapping):
            raise InputError(
                'The values must be a mapping, such as values={"k1": 0.5}, the path of a table, '
                "or a DataFrame."
            )
    return listed


def reading_options(options: Options) -> reading.Options:
    """Return the options as the importer takes them, with every table read."""
    values: dict[str, reading.Value] = {}
    tables = []
    for each in _listed_values(options):
        if isinstance(each, Mapping):
            values |= {str(id): value for id, value in each.items()}
        else:
            tables.append(load_table(each))
    return reading.Options(
        values=values,
        ignore_events=bool(options.get("ignore_events")),
        reduce=bool(options.get("reduce")),
        assume_mass_action=bool(options.get("assume_mass_action")),
        tables=tuple(tables),
        freeze_time=options.get("freeze_time"),
        clamp=_clamped(options),
    )


def plain_options(options: Options) -> Options:
    """Return the same options, checked and with every table read, as data for pickle and JSON.

    Options that mean the same come out equal.
    """
    check_options(options)
    given = reading_options(options)
    for id, value in given.values.items():
        reading.given_value(value, f"The value for {id}")
    values = {id: str(given.values[id]) for id in sorted(given.values)}
    plain = Options(
        values=[*given.tables, values] if given.tables else values,
        ignore_events=given.ignore_events,
        reduce=given.reduce,
        assume_mass_action=given.assume_mass_action,
        entry=options.get("entry"),
        method=options.get("method", "direct"),
        time_limit=float(options.get("time_limit", DEFAULT_SECONDS)),
    )
    if (factor := float(options.get("effort", 1))) != 1:  # Stored scans do not name the default.
        plain["effort"] = factor
    if given.freeze_time is not None:
        plain["freeze_time"] = str(reading.frozen_time(given.freeze_time))
    if (condition := options.get("condition")) is not None:
        plain["condition"] = condition
    if given.clamp:
        plain["clamp"] = list(given.clamp)
    return plain


def check_choice(name: str, value: object, choices: tuple[object, ...]) -> None:
    if value not in choices:
        raise InputError(f"The {name} must be one of {', '.join(map(str, choices))}, not {value}.")


@own_settings()
def read(source: ModelSource, options: Options) -> Model:
    check_options(options)
    assumed = reading_options(options)
    source = source if isinstance(source, LoadedModel) else _plain_source(source)
    declared = declare(source, options)
    if _matrices_in(_plain_source(source)):  # No option has parameters, events or laws to act on.
        starts = {id: value for id, value in assumed.values.items() if id in declared.variables}
        assumed = reading.Options(values=starts, clamp=assumed.clamp)
    return at_best_generic_values(build_model(declared, assumed))


@own_settings()
def declare(source: ModelSource, options: Options) -> Declarations:
    """Return what the model declares, before the options for its equations act on it."""
    if isinstance(source, LoadedModel):
        if options.get("entry") or options.get("condition"):
            raise InputError("The model is loaded already. Give its entry or condition to load().")
        return source.declarations
    source = _plain_source(source)
    if not isinstance(source, Mapping | list | tuple) or is_lines(source):
        is_loaded = isinstance(source, Document)
        return read_declarations(load(source if is_loaded else fetched(source, options)))

    from ..importer.sympy_and_matrices import declare_matrices, declare_sympy

    matrices = _matrices_in(source)
    return declare_matrices(*matrices) if matrices else declare_sympy(source)


def fetched(source: ModelSource, options: Options) -> File:
    """Return the model's own bytes, as picked from an archive or a PEtab problem."""
    return fetch(source, entry=options.get("entry"), condition=options.get("condition"))


def _plain_source(source: ModelSource) -> ModelSource:
    """Return the source, or the model that one of this package's own results stands for."""
    return source._as_source() if hasattr(source, "_as_source") else source


def _matrices_in(source: ModelSource) -> Sequence[Any]:
    """Return Y, W and perhaps the variables, or nothing if the source is of another kind."""
    if isinstance(source, Mapping):
        keys = ("Y", "W", "variables")  # As `matrices --json` prints them.
        return [source[key] for key in keys] if source.keys() >= set(keys) else ()
    if not isinstance(source, list | tuple) or is_lines(source):
        return ()
    return source if len(source) in (2, 3) and not hasattr(source[0], "lhs") else ()


def id_of(model: Model, name: str, purpose: str) -> str:
    """Return the id of the quantity with this id or name, or raise `InputError`.

    `purpose` is a verb for the message, such as "vary".
    """
    assert isinstance(model.reader, ModelReader)
    return known_id(model.reader.declarations, name, purpose)


def equations_of(model: Model) -> System:
    """Return the model's system, or raise `UnsupportedError` with all of its obstacles."""
    if model.system is None:
        from ..exporter.report.sections.obstacles import refusal

        lead = f"{model.source or model.title} cannot be read as polynomial or power-law equations:"
        raise UnsupportedError(refusal(lead, model.obstacles))
    return model.system


def check_output(output: FilePath | None, source: ModelSource) -> None:
    """Refuse an output that cannot be written, or that is the input under any of its names."""
    if output is None:
        return
    if is_input(output, source):
        raise InputError(f"{output} is the input itself. Choose another name for the output.")
    check_writable(output)


def is_input(output: FilePath, source: ModelSource) -> bool:
    try:
        origin, path = _identity(source), Path(output)
        return origin is not None and os.path.samestat(origin, path.stat()) and path.is_file()
    except (OSError, ValueError):
        return False


def _identity(source: ModelSource) -> os.stat_result | None:
    source = source.path if isinstance(source, LoadedModel) else source
    if isinstance(source, str | os.PathLike):
        return os.fstat(0) if source == "-" else Path(source).stat()
    return os.fstat(source.fileno()) if hasattr(source, "fileno") else None


def write_output(output: FilePath | None, content: bytes, source: ModelSource) -> None:
    """Write atomically, if there is an output, and never over the input."""
    if output is not None:
        check_output(output, source)
        write_atomically(output, content)
