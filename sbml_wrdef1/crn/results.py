"""The results of the analysis: networks, realizations, verdicts and their reasons."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Literal, NamedTuple, TypeAlias, get_args

from flint import fmpq

from .causes import Cause
from .claims import SteadyStateClaim
from .complexes import Complex
from .equivalence import TRANSLATION, Denominator, Scaling, UpTo
from .formula import Formula
from .model import Model
from .parameters import Coefficient

if TYPE_CHECKING:
    from .long_run import LongRunAnalysis
    from .steady_states import SteadyStateAnalysis
from .system import System
from .translation import Translation

Kind: TypeAlias = Literal[
    "deficiency-one",
    "deficiency-zero",
    "weakly-reversible",
    "min-deficiency",
    "reversible",
    "complex-balanced",
    "detailed-balanced",
    "dense",
    "sparse",
    "mass-action",
]
KINDS: tuple[Kind, ...] = get_args(Kind)

Scope: TypeAlias = Literal["always", "region", "special", "unknown"]


class Edge(NamedTuple):
    """An irreversible reaction, without a rate."""

    source: Complex
    target: Complex


Rates: TypeAlias = Mapping[Edge, fmpq]
"""A mass-action system: the positive rate constant of each reaction, for species in amounts."""


@dataclass(frozen=True)
class Network:
    """A reaction network and its structural numbers."""

    linkage_classes: tuple[tuple[Complex, ...], ...]
    edges: tuple[Edge, ...]
    """The reactions, class by class, each next to its reverse."""
    rank: int
    class_deficiencies: tuple[int, ...]
    weakly_reversible: bool

    @property
    def complexes(self) -> tuple[Complex, ...]:
        return tuple(y for linkage_class in self.linkage_classes for y in linkage_class)

    @property
    def deficiency(self) -> int:
        return len(self.complexes) - len(self.linkage_classes) - self.rank

    @property
    def is_nonnegative(self) -> bool:
        """Whether no complex has a negative coefficient, which no model file can hold."""
        return all(n > 0 for y in self.complexes for _, n in y)

    @property
    def type(self) -> Literal["I", "II"] | None:
        """The type of a weakly reversible network of deficiency one; None for any other."""
        if not self.weakly_reversible or self.deficiency != 1:
            return None
        return "I" if any(self.class_deficiencies) else "II"

    @property
    def flag(self) -> int:
        """The flag of Algorithm 1: 1 or 2 for Type I with one class or more, 3 for Type II."""
        if self.type == "I":
            return 1 if len(self.linkage_classes) == 1 else 2
        return 3 if self.type == "II" else 0

    def edges_by_class(self) -> list[list[Edge]]:
        number = {y: i for i, members in enumerate(self.linkage_classes) for y in members}
        grouped: list[list[Edge]] = [[] for _ in self.linkage_classes]
        for edge in self.edges:
            grouped[number[edge.source]].append(edge)
        return grouped


@dataclass(frozen=True)
class Validity:
    """For which parameter values the formulas of a realization are a realization."""

    scope: Scope
    conditions: tuple[Formula, ...] = ()


@dataclass(frozen=True)
class Balance:
    """The positive steady state, in amounts, at which a realization is balanced."""

    steady_state: Mapping[str, fmpq]
    residual: float | None = None
    """None if the balance is exact; else the largest imbalance relative to its flux."""


@dataclass(frozen=True)
class Realization:
    """A mass-action system with the model's equations, which the verifier has accepted.

    With a scaling c or a denominator D, the equations are dx_i/dt = c_i · (mass action)_i / D(x).
    A translation has the model's own laws in place of mass action, and so has no `rates`.
    """

    kind: Kind
    network: Network
    rates: Rates
    formulas: Mapping[Edge, Coefficient] | None = None
    """The rates in the system's symbols; None if they are numbers only."""
    holds: Validity | None = None
    """For which parameter values the formulas are valid. None exactly if `formulas` is."""
    extra_complex: Complex | None = None
    """A complex that is no monomial of the equations, if deficiency one needs it."""
    as_written: bool = False
    """Whether this is the declared network with its own rate constants."""
    proven_best: bool | None = None
    """Whether an optimal kind is proven optimal: False if the search stopped at its time limit."""
    balance: Balance | None = None
    core: tuple[Edge, ...] | None = None
    """The reactions that every realization on these complexes has, for `dense` and `sparse`."""
    guarantee: SteadyStateClaim | None = None
    """What a theorem says about the steady states of this mass-action system."""
    scaling: Scaling | None = None
    """None if every factor is 1."""
    denominator: Denominator | None = None
    """None if D is 1."""
    system: System | None = None
    """The equations of the mass action alone, and the symbols of every formula here.

    None if that is the model's own system.
    """
    translation: Translation | None = None
    """The reactions with their laws, if this is a translation. No theorem on mass action holds."""

    @property
    def up_to(self) -> UpTo:
        """What it takes to turn the mass action into the model's equations."""
        if self.translation:
            return TRANSLATION
        scaling: UpTo = ("scaling",) if self.scaling else ()
        return (*scaling, "time") if self.denominator else scaling

    def system_in(self, model: Model) -> System:
        """Return the system whose variables and symbols this realization is written in."""
        system = self.system or model.system
        assert system
        return system


@dataclass(frozen=True)
class Reason:
    """Why there is no realization, or why the question is not decided."""

    kind: str
    cause: Cause | str
    """What to tell the reader, or the message of the error or obstacle that stopped the work."""
    certificate: Mapping[str, Any] = field(default_factory=dict)
    """The exact numbers and complexes that prove a no. docs/formats.md has them as `witness`."""
    for_all_values: bool = False
    """Whether the certificate is known to work for all positive parameter values."""
    remarks: tuple[Cause, ...] = ()
    """What else the reader must know, such as the terms that the current values switch off."""


@dataclass(frozen=True)
class Verdict:
    """Whether a kind of realization exists, with the realizations or else the reason."""

    kind: Kind
    exists: bool | None
    realizations: tuple[Realization, ...] = ()
    reason: Reason | None = None
    complete: bool | None = None
    """When all realizations were asked for: whether none had to be left out."""
    instead: tuple[Kind, ...] = ()
    """When one kind was asked for and there is none: kinds that are known to exist."""
    up_to: UpTo = ()
    """The equivalence that the verdict is for. A realization may need less than it allows."""

    @property
    def realization(self) -> Realization | None:
        return self.realizations[0] if self.realizations else None


@dataclass(frozen=True)
class Analysis:
    """All that `analyze` knows about a model.

    The answer to a new question is one more field, with a default. `analysis/questions.py` fills
    it, and a module of `exporter/report/sections` shows it.
    """

    model: Model
    network: Network | None
    """The network as written."""
    mass_action: bool
    """Whether the model's laws are the mass-action kinetics of the network as written."""
    deficiency_zero: Verdict
    deficiency_one: Verdict
    weakly_reversible: Verdict
    steady_state_claim: SteadyStateClaim | None = None
    """What a theorem concludes from the verdicts; None if none applies."""
    steady_state_analysis: "SteadyStateAnalysis | None" = None
    """None if that question was not asked."""
    up_to: Verdict | None = None
    """The best realization up to scaling and time, where that adds to the three verdicts."""
    translation: Realization | None = None
    """A translation of deficiency zero, if one was looked for and there is nothing better."""
    long_run: "LongRunAnalysis | None" = None
    """None if that question was not asked."""

    @property
    def verdicts(self) -> tuple[Verdict, Verdict, Verdict]:
        """The three verdicts, the strongest first."""
        return self.deficiency_zero, self.deficiency_one, self.weakly_reversible

    @property
    def strongest(self) -> Realization | None:
        """The realization of the strongest verdict that is a yes."""
        return next((v.realization for v in self.verdicts if v.realization), None)
