"""A model as the importer read it, free of the level and the layout of its file."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

from flint import fmpq

from .claims import ClaimScope
from .complexes import Complex
from .formula import Formula
from .kinetics import Kinetics
from .notation import show_some
from .parameters import Coefficient
from .reader import Reader
from .system import System


@dataclass(frozen=True, slots=True)
class Label:
    """What describes an element and has no effect on the equations. Absent parts are empty."""

    name: str = ""
    metaid: str = ""
    sbo_term: str = ""
    notes: str = ""
    """The children of `<notes>`, as XML that declares every namespace it uses."""
    annotation: str = ""
    """The children of `<annotation>`, in the same form."""


@dataclass(frozen=True, slots=True)
class Quantity:
    """A compartment, species or parameter. Local parameters are here under new global ids."""

    id: str
    kind: Literal["compartment", "species", "parameter"]
    role: Literal["variable", "constant", "rule", "dropped"]
    """`rule`: set by an assignment rule. `dropped`: a variable that `--reduce` took out."""
    value: fmpq | float | None = None
    """The value attribute, after `--set`. A float only for INF and NaN."""
    formula: "Formula | None" = None
    """The assignment rule if the role is `rule`, and else the initial assignment.

    It reads only quantities and functions: a reaction's id is replaced by its law.
    """
    units: str = ""
    """The substance units of a species. A level's defaults are spelled out."""
    label: Label = Label()
    dimensions: fmpq | None = None
    """The number of dimensions of a compartment."""
    compartment: str = ""
    value_is_amount: bool = False
    """Whether a species' `value` is an initial amount, not an initial concentration."""
    symbol_is_amount: bool = False
    """Whether a species' id means an amount in formulas, not a concentration."""
    boundary: bool = False
    constant: bool = False
    """The attribute as declared, like `boundary`. `role` says whether the value can change."""

    @property
    def is_concentration(self) -> bool:
        """Whether its id means a concentration in formulas."""
        return self.kind == "species" and not self.symbol_is_amount


@dataclass(frozen=True, slots=True)
class Function:
    id: str
    arguments: tuple[str, ...]
    body: Formula
    label: Label = Label()


@dataclass(frozen=True, slots=True)
class Unit:
    """(multiplier · 10^scale · kind)^exponent"""

    kind: str
    exponent: fmpq
    scale: int
    multiplier: fmpq


@dataclass(frozen=True, slots=True)
class UnitDefinition:
    id: str
    units: tuple[Unit, ...]
    label: Label = Label()


@dataclass(frozen=True, slots=True)
class DeclaredReaction:
    """A reaction of the network as written: no boundary or constant species, and two sides that
    differ."""

    id: str
    reactant: Complex
    product: Complex
    reversible: bool
    """Whether it runs both ways: by its law, and by its flag only where the law does not tell."""
    rates: tuple[Coefficient, Coefficient] | None = None
    """(f, b) if the reaction adds just (f·x^reactant − b·x^product)·(product − reactant) to dx/dt.

    That is in amounts, and whatever `reversible` says. b is `{}` for a one-way law.
    """
    by_flag: bool = False
    """Whether the reverse reaction rests on the flag alone."""


@dataclass(frozen=True, slots=True)
class Obstacle:
    """Something that keeps the equations from being read exactly.

    Attributes
    ----------
    kind : str
        Such as `events`, `non-polynomial` or `missing-value`. docs/reading.md lists them.
    element : str
        The id of the reaction, rule or event at fault.
    message : str
        Whole sentences that name the element and the way out.
    formula : str or None
        The element's formula, in infix notation.
    option : str or None
        The option that gets past it, such as `--ignore-events`.
    """

    kind: str
    element: str
    message: str
    formula: str | None = None
    option: str | None = None


@dataclass(frozen=True)
class Model:
    id: str
    source: str
    """The name of its file, without folders; empty if it came from no file."""
    quantities: Mapping[str, Quantity]
    reactions: tuple[DeclaredReaction, ...] | None
    """The network as written; None if a stoichiometry is not a known constant."""
    system: System | None
    """The polynomial equations. None if there are obstacles, as there are if nothing changes."""
    obstacles: tuple[Obstacle, ...] = ()
    assumptions: tuple[str, ...] = ()
    """One sentence for each option, default or rounding that the equations rest on."""
    scope: ClaimScope = field(default_factory=ClaimScope)
    """How these equations differ from the model's own, which every claim must say."""
    is_mass_action: bool = False
    """Whether the laws are the mass action of `reactions`, and no rate rule adds to them."""
    label: Label = Label()
    functions: tuple[Function, ...] = ()
    unit_definitions: tuple[UnitDefinition, ...] = ()
    units: Mapping[str, str] = field(default_factory=dict)
    """The model's units by their Level 3 attribute, such as `timeUnits`."""
    kinetics: Kinetics | None = None
    """Every rate, whatever its law. None if a reaction has no usable law."""
    reader: Reader | None = field(default=None, repr=False)
    """What the model was read from. None for one that was put together by hand."""

    @property
    def rates_assumed(self) -> bool:
        """Whether the rate constants come from `--assume-mass-action`, not from the model."""
        return self.scope.rates_assumed

    @property
    def generic_constants(self) -> tuple[str, ...]:
        """The constants that the model gives no value, and for which we chose generic ones."""
        return self.scope.generic_constants

    @cached_property
    def reduced(self) -> "Model":
        """The model whose steady states are counted.

        It is read as with `--reduce`, and each constant difference such as `k1 - k2` is one symbol.
        """
        return self.reader.reduced() if self.reader else self

    def with_values(self, values: Mapping[str, fmpq]) -> "Model":
        """Return the model read again, with these numbers as the `value` of these quantities.

        A number also replaces the quantity's initial assignment. A reduced model stays reduced,
        though other values may fix or drop other variables.
        """
        if self.reader is None:
            raise ValueError("A model that was put together by hand cannot be read again.")
        return self.reader.with_values(values)

    @property
    def title(self) -> str:
        if given := self.label.name or self.id or self.source:
            return given
        variables = [id for id, quantity in self.quantities.items() if quantity.role == "variable"]
        return f"Model of {show_some(variables, 4)}" if variables else "Model without a name"

    @property
    def beyond_the_laws(self) -> list[Obstacle]:
        """The obstacles that are more than the form of a law, such as events."""
        return [o for o in self.obstacles if o.kind not in ("non-polynomial", "time")]

    @property
    def has_laws(self) -> bool:
        """Whether `kinetics` is the whole model, multiplied out, whatever the form of its laws."""
        has_terms = self.kinetics is not None and self.kinetics.terms is not None
        return has_terms and not self.beyond_the_laws

    @property
    def status(self) -> Literal["polynomial", "power-law", "unsupported"]:
        if self.system is None:
            return "unsupported"
        return "polynomial" if self.system.is_polynomial else "power-law"
