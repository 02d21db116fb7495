"""From an SBML document to the network as written, the equations and the obstacles."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial

from flint import fmpq

from ..algebra.faults import Fault
from ..algebra.polynomials import by_monomial
from ..crn.claims import ClaimScope
from ..crn.kinetics import Kinetics, StandIn
from ..crn.model import Model
from ..crn.process_state import own_settings
from .assumptions import assumptions
from .declarations import Declarations
from .definitions import kept_definitions
from .dependencies import needed_ids
from .document import Document
from .expanded import Equations, expanded_equations
from .expansion.dynamics import Dynamics
from .expansion.inlining import formula_graph
from .expansion.reduction import Reduction
from .mass_action import lost_modifiers
from .missing_values import generic_values, mark_symbols, with_values, without_values
from .options import Options
from .overrides import apply_options
from .sbml.model import read_declarations

NO_OPTIONS = Options()


def read_model(document: Document, options: Options = NO_OPTIONS) -> Model:
    """The model in a document, with its equations or else all that stands in their way.

    Raises `InputError` if the document is no usable model, or an option does not fit it.
    """
    with own_settings():
        return build_model(read_declarations(document), options)


def build_model(declared: Declarations, options: Options) -> Model:
    """The model that these declarations give under these options."""
    model = apply_options(declared, options)
    scope = ClaimScope(
        rates_assumed=options.assume_mass_action,
        lost_modifiers=lost_modifiers(declared, model) if options.assume_mass_action else {},
        ignored_events=tuple(event.id for event in declared.events if options.ignore_events),
        time_frozen=options.freeze_time is not None,
    )
    return _model(model, options, scope)


@own_settings()
def _at_values(
    model: Declarations, options: Options, scope: ClaimScope, values: Mapping[str, fmpq]
) -> Model:
    return _model(with_values(model, values), options, scope)


@own_settings()
def _reduced(
    model: Declarations, options: Options, scope: ClaimScope, values: Mapping[str, fmpq]
) -> Model:
    changed = {id: replace(model.quantities[id], value=value) for id, value in values.items()}
    model = replace(
        model,
        quantities={**model.quantities, **changed},
        initial_assignments={x: m for x, m in model.initial_assignments.items() if x not in values},
        whole_differences=True,
    )
    return _model(model, replace(options, reduce=True), scope)


def _model(given: Declarations, options: Options, scope: ClaimScope) -> Model:
    model, equations, generic = _with_generic_values(given, options, len(scope.generic_constants))
    dynamics, reduction, system, obstacles, has_all_rates = equations
    kinetics = partial(_kinetics, model, dynamics, reduction)
    scope = replace(scope, generic_constants=(*scope.generic_constants, *generic))
    if scope.generic_constants:
        mark_symbols(dynamics.algebra.constants.symbols, model, scope.generic_constants)
    own = replace(scope, fixed=tuple(reduction.fixed), dropped=tuple(reduction.dropped))
    definitions = kept_definitions(model, reduction, dynamics.algebra.constants.symbols)
    return Model(
        model.id,
        model.source,
        definitions.quantities,
        None if dynamics.reactions is None else tuple(dynamics.reactions),
        system,
        tuple(obstacles),
        (*model.assumptions, *assumptions(own, dynamics, system, definitions.lost)),
        own,
        is_mass_action=system is not None and dynamics.is_mass_action,
        label=model.label,
        functions=definitions.functions,
        unit_definitions=model.unit_definitions,
        units=model.units,
        build_kinetics=kinetics if has_all_rates else None,
        read_reduced=partial(_reduced, model, options, scope),
        read_at=partial(_at_values, model, options, scope),
    )


def _with_generic_values(
    given: Declarations, options: Options, earlier: int
) -> tuple[Declarations, Equations, list[str]]:
    """The model with generic values where it has none, its equations, and the ids of those."""
    ids, withheld = without_values(given), set[str]()
    while True:
        model = with_values(given, generic_values(ids, earlier))
        equations = expanded_equations(model, options.reduce)
        if ids:
            pinned = equations.dynamics.algebra.preconditions.pinned()
            withheld |= needed_ids(model, pinned).intersection(ids)
        fixed = equations.reduction.fixed
        wanted = without_values(given, fixed) if fixed else ids
        # No value is generic for an exponent, a stoichiometry or a switch.
        wanted = [id for id in dict.fromkeys([*ids, *wanted]) if id not in withheld]
        if wanted == ids:
            return model, equations, ids
        ids = wanted


@own_settings()
def _kinetics(model: Declarations, dynamics: Dynamics, reduction: Reduction) -> Kinetics | None:
    """The rates, as they change the variables that are kept."""
    algebra, kept = dynamics.algebra, set(reduction.kept)
    failed = {source for source, why in dynamics.not_polynomial.items() if isinstance(why, Fault)}
    if failed - {(rate.id, rate.is_reaction) for rate in dynamics.rates}:
        return None
    changes = [{x: n for x, n in rate.change.items() if x in kept} for rate in dynamics.rates]
    try:
        preconditions = tuple(algebra.preconditions.statements())
    except Fault:
        return None
    rates = tuple(r._replace(change=c) for r, c in zip(dynamics.rates, changes, strict=True) if c)
    return Kinetics(
        tuple(reduction.kept),
        rates,
        None if failed else dynamics.terms,
        {
            name: StandIn(part.operator, tuple(map(by_monomial, part.arguments)))
            for name, part in algebra.parts.items()
        },
        algebra.constants.symbols,
        preconditions,
        formula_graph(model, rates, reduction),
        tuple(reduction.fixed),
        tuple(reduction.dropped),
    )
