"""Turn the rates that a search found into verified realizations."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace

from ...crn.kinds import FACTS
from ...crn.parameters import Coefficient, evaluate
from ...crn.results import Edge, Kind, Network, Rates, Realization
from ...crn.system import System
from ..structure.as_written import AsWritten
from ..structure.deficiency import make_network
from ..verifier.realization import confirm_realization
from .rate_formulas import rate_formulas
from .theorems import guarantee
from .validity import validity


def with_formulas(
    system: System,
    kind: Kind,
    rates: Rates,
    formulas: Mapping[Edge, Coefficient] | None = None,
    network: Network | None = None,
    positive: Iterable[Coefficient] = (),
) -> Realization:
    """Return the verified realization with these reactions, and formulas for their rates.

    The rates shown are the values of the formulas, so the verifier checks both at once.
    The conditions also keep the coefficients in `positive` so.
    """
    formulas = formulas or rate_formulas(system, rates)
    network = network or make_network(rates)
    extra = [y for y in network.complexes if y not in system.net_vectors]
    realization = Realization(
        kind,
        network,
        {edge: evaluate(formulas[edge], system.symbols) for edge in network.edges},
        formulas,
        validity(system, formulas, positive),
        extra_complex=extra[0] if extra and FACTS[kind].deficiency == 1 else None,
    )
    confirm_realization(system.net_vectors, realization)
    return replace(realization, guarantee=guarantee(realization))


def without_formulas(realization: Realization) -> Realization:
    """Return the same realization in numbers only."""
    scaling, denominator = realization.scaling, realization.denominator
    return replace(
        realization,
        formulas=None,
        holds=None,
        scaling=scaling and replace(scaling, formulas=None),
        denominator=denominator and denominator.numeric(),
    )


def in_order(
    system: System, written: AsWritten, kind: Kind, found: Sequence[Rates]
) -> Iterator[Realization]:
    """Yield the network as written if it is of this kind, then the others, smallest first."""
    own, network = None, written.network
    if network and network.deficiency == FACTS[kind].deficiency:
        # An extra complex counts only where one is needed, so that the flag belongs to the ODE.
        needs_extra = any(source not in system.net_vectors for source, _ in found[0])
        fits = len(network.complexes) == len(system.net_vectors) + needs_extra
        if fits and (own := written_realization(system, written, kind)):
            yield own
    for rates in sorted(found, key=len):
        other = with_formulas(system, kind, rates)
        if not own or other.network.linkage_classes != own.network.linkage_classes:
            yield other


def written_realization(system: System, written: AsWritten, kind: Kind) -> Realization | None:
    """Return the network as written, if it is weakly reversible and has the model's rates."""
    if not (rates := written.weakly_reversible_rates):
        return None
    realization = with_formulas(system, kind, rates, written.formulas, written.network)
    return replace(realization, as_written=True)
