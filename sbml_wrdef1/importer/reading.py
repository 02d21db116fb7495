"""From an SBML document to the network as written, the equations and the obstacles."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from flint import fmpq

from ..algebra.faults import Fault
from ..algebra.polynomials import by_monomial
from ..crn.claims import ClaimScope
from ..crn.formula import Formula
from ..crn.formula_graph import FormulaGraph
from ..crn.kinetics import Kinetics, StandIn
from ..crn.model import Model
from ..crn.process_state import own_settings
from ..crn.time_limit import check_time_limit
from .assumptions import assumptions
from .declarations import Declarations
from .definitions import kept_definitions
from .dependencies import needed_ids
from .expansion.conserved_divisors import with_constant_totals
from .expansion.inlining import formula_graph
from .expansion.reduction import Reduction
from .mass_action import lost_modifiers
from .missing_values import generic_values, ids_without_values, mark_symbols
from .options import Options
from .overrides import apply_options, clamped_ids
from .polynomial_system import Equations, expanded_equations


def build_model(declared: Declarations, options: Options) -> Model:
    """Return the model that these declarations give under these options."""
    model = apply_options(declared, options)
    scope = ClaimScope(
        rates_assumed=options.assume_mass_action,
        lost_modifiers=lost_modifiers(declared, model) if options.assume_mass_action else {},
        ignored_events=tuple(event.id for event in declared.events if options.ignore_events),
        time_frozen=options.freeze_time is not None,
        final_inputs=options.is_at_infinity,
        clamped=clamped_ids(model, options.clamp),
    )
    return ModelReader(model, scope, options.reduce).read()


@dataclass(frozen=True)
class ModelReader:
    """A model's declarations after the options have acted on them, ready to be multiplied out.

    Each `Model` keeps one as its `Reader`.
    """

    declarations: Declarations
    scope: ClaimScope
    reduce: bool

    @own_settings()
    def read(self) -> Model:
        earlier = self.scope.generic_constants
        model, equations, generic = _with_generic_values(
            self.declarations, self.reduce, len(earlier)
        )
        given, totals = model, dict[str, Formula]()
        # The analysis of steady states changes the totals, so there they stay in the laws.
        if self.reduce and not model.whole_differences and equations.obstacles:
            model, totals = with_constant_totals(model, equations.dynamics)
            equations = expanded_equations(model, reduced=True) if totals else equations
        dynamics, reduction, system, obstacles, has_all_rates = equations
        scope = replace(self.scope, generic_constants=(*earlier, *generic))
        if scope.generic_constants:
            mark_symbols(dynamics.algebra.constants.symbols, model, scope.generic_constants)
        own = replace(scope, fixed=tuple(reduction.fixed), dropped=tuple(reduction.dropped))
        own = replace(own, totals=tuple(totals.values()))
        check_time_limit()
        definitions = kept_definitions(model, reduction, dynamics.algebra.constants.symbols)
        reader = ModelReader(model, scope, self.reduce)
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
            kinetics=_kinetics(reader, equations) if has_all_rates else None,
            reader=replace(reader, declarations=given),
        )

    def with_values(self, values: Mapping[str, fmpq]) -> Model:
        model = self.declarations
        changed = {id: replace(model.quantities[id], value=value) for id, value in values.items()}
        assignments = {x: m for x, m in model.initial_assignments.items() if x not in values}
        quantities = {**model.quantities, **changed}
        model = replace(model, quantities=quantities, initial_assignments=assignments)
        return replace(self, declarations=model).read()

    def reduced(self) -> Model:
        model = replace(self.declarations, whole_differences=True)
        return ModelReader(model, self.scope, reduce=True).read()

    def unreduced(self) -> Model:
        return replace(self, reduce=False).read()

    @own_settings()
    def formula_graph(self, kinetics: Kinetics) -> FormulaGraph | None:
        reduction = Reduction(kinetics.variables, kinetics.fixed, kinetics.left_out)
        return formula_graph(self.declarations, kinetics.rates, reduction)


def _with_generic_values(
    given: Declarations, reduce: bool, earlier: int
) -> tuple[Declarations, Equations, list[str]]:
    """Return the model with generic values for missing ones, its equations, and those ids."""
    ids, withheld = ids_without_values(given), set[str]()
    while True:
        model = given.with_values(generic_values(ids, earlier))
        equations = expanded_equations(model, reduce)
        if ids:
            pinned = equations.dynamics.algebra.preconditions.pinned()
            withheld |= needed_ids(model, pinned).intersection(ids)
        fixed = equations.reduction.fixed
        wanted = ids_without_values(given, fixed) if fixed else ids
        # No value is generic for an exponent, a stoichiometry or a switch.
        wanted = [id for id in dict.fromkeys([*ids, *wanted]) if id not in withheld]
        if wanted == ids:
            return model, equations, ids
        ids = wanted


def _kinetics(reader: ModelReader, equations: Equations) -> Kinetics | None:
    """Return the rates, as they change the variables that are kept. None if one is unusable."""
    dynamics, reduction, system = equations.dynamics, equations.reduction, equations.system
    algebra, rates = dynamics.algebra, dynamics.rates
    failed = {source for source, why in dynamics.not_polynomial.items() if isinstance(why, Fault)}
    if failed and failed - {(rate.id, rate.is_reaction) for rate in rates}:
        return None
    try:
        preconditions = system.preconditions if system else algebra.preconditions.statements()
    except Fault:
        return None
    if reduction.fixed or reduction.dropped:
        kept = set(reduction.kept)
        changes = [{x: n for x, n in rate.change.items() if x in kept} for rate in rates]
        rates = [r._replace(change=c) for r, c in zip(rates, changes, strict=True) if c]
    return Kinetics(
        tuple(reduction.kept),
        tuple(rates),
        None if failed else dynamics.terms,
        {
            name: StandIn(part.operator, tuple(map(by_monomial, part.arguments)))
            for name, part in algebra.parts.items()
        },
        algebra.constants.symbols,
        tuple(preconditions),
        reader,
        tuple(reduction.fixed),
        tuple(reduction.dropped),
    )
