"""The errors that say why a bifurcation diagram cannot be drawn."""

from collections.abc import Iterable, Sequence

from ..errors import InputError, UnsupportedError
from ..notation import show_some
from ..spelling import option, spelled


def set_by_rule(id: str, reads: Iterable[str]) -> InputError:
    others = show_some(reads)
    lead = f"Vary what the rule reads ({others}), or make" if others else "Make"
    way_out = f"{lead} it a constant with " + option("--set", f"{id}=VALUE")
    return InputError(f"{id} is set by an assignment rule. " + way_out + ".")


def without_effect(id: str, is_variable: bool, acting: Sequence[str]) -> InputError:
    cause = f"No rate and no conserved total depends on {id}"
    if is_variable:
        cause = f"{id} is in no conserved total, and no rate reads its initial value"
    way_out = f" Vary one of: {show_some(acting, 12)}." if acting else ""
    return InputError(f"{cause}, so the steady states do not change with it.{way_out}")


def nothing_to_show(id: str, is_left_out: bool, variables: Sequence[str]) -> InputError:
    cause = "no rate reads it" if is_left_out else "it never changes"
    return InputError(
        f"{id} is not among the variables that settle, as {cause}. "
        f"Show one of: {show_some(variables, 12)}."
    )


def no_branch(id: str, low: float, high: float) -> UnsupportedError:
    cause = f"No isolated steady state was found for {id} from {low:g} to {high:g}"
    way_out = "Try another range, as in " + option("--vary", f"{id}=LO:HI")
    return UnsupportedError(f"{cause}, so there is nothing to draw. " + way_out + ".")


def no_parameter() -> UnsupportedError:
    return UnsupportedError(
        spelled("No value of the model suits a diagram. Name one with `--vary`.")
    )


def unreadable(id: str) -> UnsupportedError:
    return UnsupportedError(f"The model cannot be read at other values of {id}.")


def in_stoichiometry(id: str) -> UnsupportedError:
    return UnsupportedError(
        f"A stoichiometry or a weight in a conserved sum depends on {id}, which a diagram "
        "cannot follow. Vary another value."
    )


def size_and_species(compartment: str, species: str) -> UnsupportedError:
    return UnsupportedError(
        f"The value of {species} is converted with the size of {compartment}, so the two cannot "
        "vary together. Vary another value."
    )


def no_size(id: str) -> UnsupportedError:
    way_out = spelled("Give one with `--set`.")
    return UnsupportedError(f"The compartment of {id} has no size. " + way_out)


def too_large() -> UnsupportedError:
    return UnsupportedError("A value of the model is too large for a diagram.")
