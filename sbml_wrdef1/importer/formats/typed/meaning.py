"""The model that typed statements describe."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from flint import fmpq

from ....crn.formula import Formula, combine, ids_in, uses, with_readers
from ....crn.notation import counted, show_some
from ....crn.sbml.contents import WrittenEvent, WrittenReaction
from ....crn.time_limit import check_time_limit
from .names import Names
from .statements import Arrow, Chain, Definition, Rate, Side, Statements


@dataclass
class TypedModel:
    species: dict[str, bool]
    """Whether each is a boundary species. Every other name is a parameter."""
    reactions: list[WrittenReaction] = field(default_factory=list)
    """The id of each is its label, or empty."""
    rate_rules: dict[str, Formula] = field(default_factory=dict)
    rules: dict[str, Formula] = field(default_factory=dict)
    values: dict[str, Formula] = field(default_factory=dict)
    assumptions: list[str] = field(default_factory=list)
    events: list[WrittenEvent] = field(default_factory=list)
    algebraic_rules: list[Formula] = field(default_factory=list)
    solved: list[str] = field(default_factory=list)
    """The ids that the algebraic rules determine."""


def typed_model(found: Statements) -> TypedModel:
    """Text that may be Antimony means what it means there, whether that is installed or not."""
    return _Builder(found).model


def may_differ_from_antimony(found: Statements) -> bool:
    """Tell whether Antimony may take this text, and give it another meaning than we do."""
    return bool(found.glued or Names(found).like_units())


def doubts_about_antimony(found: Statements) -> Iterator[str]:
    """Yield assumptions for text that is read by Antimony, but may be meant as in papers."""
    if found.glued:
        yield (
            f"As in Antimony, the number in {show_some(found.glued)} has an exponent. If E is a "
            "species, put a space before it."
        )
    yield from _doubts(found, Names(found), is_paper=False)


def _doubts(found: Statements, names: Names, is_paper: bool) -> Iterator[str]:
    yield from names.doubts()
    if not is_paper and _lacks_species(found, names, _varying(found, names)):
        yield (
            "As in Antimony, what follows a semicolon is the whole rate, and here no rate reads "
            "a species. For mass action with the constant k, write A -> B, k."
        )


def _unlike_antimony(found: Statements, names: Names) -> Iterator[str]:
    """Yield an assumption for each form that we read otherwise than Antimony would."""
    if sums := [term for term in found.glued if "+" in term]:
        yield f"{show_some(sums)} is read as a sum. For an exponent, write it as in 1e+3 B."
    if units := names.like_units():
        yield f"These follow a number and are read as factors, not units: {show_some(units)}."


def _varying(found: Statements, names: Names, *, with_time: bool = False) -> set[str]:
    """Return the variables, and all names that are defined by way of them."""
    definitions = [
        (d.name, names.resolved(d.formula))
        for d in found.definitions
        if d.kind in ("rule", "value")
    ]
    timed = [name for name, formula in definitions if with_time and uses(formula, "time")]
    return with_readers([*names.variables, *timed], definitions)


def _lacks_species(found: Statements, names: Names, varying: set[str]) -> bool:
    """Whether the formulas after semicolons look like rate constants, and it makes a difference."""
    chains = [chain for chain in found.chains if chain.after_semicolon]
    read = {name for chain in chains for name in ids_in(names.resolved(chain.rates[0].formula))}
    has_reactants = any(arrow.reactants for chain in chains for arrow in chain.arrows)
    labels = {chain.label for chain in found.chains}
    return has_reactants and read.isdisjoint({*varying, *found.species, *labels})


def _reaction(label: str | None, arrow: Arrow, law: Formula) -> WrittenReaction:
    reactants, products = tuple(arrow.reactants.items()), tuple(arrow.products.items())
    return WrittenReaction(label or "", reactants, products, law, arrow.reversible)


class _Builder:
    def __init__(self, found: Statements) -> None:
        self._found, self._error = found, found.scanner.error
        self._is_paper = not found.scanner.may_be_antimony
        self._names = names = Names(found)
        self.model = model = TypedModel(found.species)
        model.assumptions += names.as_in_papers() if self._is_paper else ()
        self._varying = _varying(found, names)
        self._changing = _varying(found, names, with_time=True)
        self._has_laws = not (self._is_paper and _lacks_species(found, names, self._varying))
        if not self._has_laws:
            model.assumptions.append(
                "No formula after a semicolon reads a species, so each is taken as a rate constant "
                "of mass action, not as a whole rate."
            )
        model.assumptions += _doubts(found, names, self._is_paper)
        model.assumptions += _unlike_antimony(found, names)
        adopted = {definition.at for chain in found.chains for definition in self._adopt(chain)}
        for definition in found.definitions:
            if definition.at not in adopted:
                self._define(definition)
        self._labels: set[str] = set()
        self._taken = {*names.read, *found.species, *model.rate_rules, *model.rules}
        self._taken |= {chain.label for chain in found.chains if chain.label}
        self._named = {rate.name for rate in found.rates()}
        self._count = 0
        for chain in found.chains:
            check_time_limit()
            self._add_chain(chain)
        self._check()

    def _adopt(self, chain: Chain) -> list[Definition]:
        """In `A -> B, k = 2` the value is the reaction's, if nothing else reads it."""
        names, wanted = self._names, chain.open_directions
        own = chain.followers[:wanted]
        if len(own) < wanted or any(
            d.name in names.read or d.name in self.model.species for d in own
        ):
            return []
        chain.rates = [Rate(d.formula, d.at, d.name) for d in own]
        return own

    def _define(self, definition: Definition) -> None:
        model, (kind, name, formula, at) = self.model, definition
        formula = self._names.resolved(formula)
        is_fixed = kind == "start" or name in self._names.variables
        if kind == "value" and not is_fixed and name in self._changing:
            if not self._is_paper:
                raise self._error(
                    f"{name} is given by something that changes. Write {name} := if this holds at "
                    f"all times, or {name}(0) = if it holds only at the start.",
                    at,
                )
            kind = "rule"
        if kind in ("rate", "rule") and model.species.get(name) is False:
            raise self._error(
                f"{name} is changed by reactions, so it can have no equation of its own.", at
            )
        formulas = {"rate": model.rate_rules, "rule": model.rules}.get(kind, model.values)
        others = (model.rate_rules, model.values) if kind == "rule" else (model.rules,)
        if any(name in each for each in (formulas, *others)):
            raise self._error(f"{name} is defined a second time. Keep one of the two.", at)
        formulas[name] = formula

    def _add_chain(self, chain: Chain) -> None:
        label, model = chain.label, self.model
        if label:
            definitions = (model.species, model.values, model.rules, model.rate_rules)
            if label in self._labels or any(label in each for each in definitions):
                raise self._error(f"the label {label} is used twice. Choose another.", chain.at)
            self._labels.add(label)
        is_single = len(chain.arrows) == 1 and not chain.arrows[0].rates
        if chain.after_semicolon and self._has_laws and is_single and not chain.rates[0].name:
            law = self._names.resolved(chain.rates[0].formula)
            model.reactions.append(_reaction(label, chain.arrows[0], law))
            return
        self._check_count(chain.rates, chain.open_directions)
        rates = iter(chain.rates)
        for arrow in chain.arrows:
            self._check_count(arrow.rates, 1 + arrow.reversible)
            law = self._mass_action(arrow, iter(arrow.rates) if arrow.rates else rates)
            model.reactions.append(_reaction(label, arrow, law))
            label = None

    def _check_count(self, rates: list[Rate], wanted: int) -> None:
        if rates and len(rates) != wanted:
            raise self._error(
                f"expected {counted(wanted, 'rate constant')}, one for each direction of each "
                f"arrow, but found {len(rates)}.",
                rates[min(wanted, len(rates) - 1)].at,
            )

    def _mass_action(self, arrow: Arrow, rates: Iterator[Rate]) -> Formula:
        def flux(side: Side) -> Formula:
            constant = self._constant(next(rates, None))
            powers = [x if n == 1 else ("power", x, n) for x, n in side.items() if n]
            return combine("times", [constant, *powers])

        forward = flux(arrow.reactants)
        return ("minus", forward, flux(arrow.products)) if arrow.reversible else forward

    def _constant(self, rate: Rate | None) -> Formula:
        """A number gets a parameter too, so that it can be set and varied."""
        self._count += 1
        values = self.model.values
        if rate is None:
            return self._new_constant(may_have_value=True)
        formula = self._names.resolved(rate.formula)
        if read := self._varying.intersection(ids_in(formula)):
            raise self._error(
                f"a rate constant cannot read {min(read)}, which changes. The whole rate of a "
                "single reaction follows a semicolon, as in A -> B; k*A/(1 + A).",
                rate.at,
            )
        if not rate.name and not isinstance(formula, fmpq):
            return formula
        name, model = rate.name, self.model
        is_other = any(name in each for each in (model.species, model.rules, model.rate_rules))
        if not name or is_other or name in self._labels or values.get(name, formula) != formula:
            name = self._new_constant(may_have_value=False)
        values[name] = formula
        return name

    def _new_constant(self, *, may_have_value: bool) -> str:
        """k1, k2, ... by the number of the arrow. A line such as `k2 = 5` may give its value."""
        name, copy = f"k{self._count}", 1
        while (
            name in self._taken
            or name in self._named
            or (name in self.model.values and not may_have_value)
        ):
            copy += 1
            name = f"k{self._count}_{copy}"
        self._taken.add(name)
        return name

    def _check(self) -> None:
        found, model = self._found, self.model
        changing = {*model.species, *model.rate_rules, *model.rules}
        for name, at in found.formulas.of_time.items():
            if name not in changing:
                raise self._error(f"{name}(t) has no equation. Give one, as in {name}(t) = 1.", at)
        if not model.reactions and not model.rate_rules:
            raise self._error("there is no reaction and no differential equation.", 0)
        read = self._names.read.union(*(ids_in(reaction.law) for reaction in model.reactions))
        if unread := [
            x
            for x in model.values
            if x not in read and x not in self._varying and x not in model.species
        ]:
            model.assumptions.append(f"No rate reads the value given for {show_some(unread)}.")
        if found.rounded:
            rounded = show_some(dict.fromkeys(found.rounded))
            model.assumptions.append(f"Rounded rate constants are taken as exact: {rounded}.")
