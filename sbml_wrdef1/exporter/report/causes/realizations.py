"""Why there is no realization, or why that is not decided. Each function words one `Cause`."""

from collections.abc import Sequence

from flint import fmpq

from ....algebra.functions import DIGITS
from ....crn.complexes import Complex, Vector
from ....crn.formula import Formula, show_formula
from ....crn.notation import counted, show_complex, show_monomial, show_rounded, show_some, show_sum
from ....crn.results import Edge
from ....crn.spelling import command, spelled
from ....crn.translation import Flux
from ..wording import show_origin

_GOALS = ("deficiency zero", "deficiency one")
_MAX_LETTERS = 120  # A longer formula would bury the sentence around it.


def _falling(weights: Vector) -> tuple[str, bool]:
    """Return a falling sum as the subject of a sentence, and whether that subject rises."""
    rises = all(weight < 0 for weight in weights.values())
    subject = _sum({x: -n for x, n in weights.items()} if rises else weights)
    if len(subject) > _MAX_LETTERS:
        subject = f"A weighted sum of {show_some(weights)}"
    return subject, rises


def falling_sum(weights: Vector) -> str:
    subject, rises = _falling(weights)
    return (
        f"{subject} only ever {'rises' if rises else 'falls'} while all variables are positive, "
        "so there is no positive steady state. Every weakly reversible system has one."
    )


def one_way_reaction(id: str, edge: Edge, is_reverse: bool) -> str:
    noun = "" if id.lower().startswith("reaction") else "reaction "
    source, target = map(show_complex, edge)
    return (
        f"Nothing can undo {'the reverse of ' if is_reverse else noun}{id} ({source} -> {target}): "
        "no chain of mass-action reactions, each taking exactly what the last one made, leads from "
        f"{target} back to {source}. Every network with these equations has such a step."
    )


def one_way_term(monomial: Complex, net_vector: Vector, scaled: bool = False) -> str:
    effects = " and ".join(
        f"{verb} {show_some(ids)}"
        for verb, sign in (("raises", 1), ("lowers", -1))
        if (ids := [x for x, n in net_vector.items() if n * sign > 0])
    )
    return (
        f"{'Under any scaling, the' if scaled else 'The'} {_term(monomial)}, which {effects}, "
        f"needs a reaction from {show_complex(monomial)} that no chain of reactions can undo."
    )


def not_balanced(kind: str, state: Vector, monomials: Sequence[Complex]) -> str:
    amounts = show_some(f"{x} = {show_rounded(n)}" for x, n in state.items())
    return (
        f"A {kind} realization would be balanced at every positive steady state. "
        f"But at the steady state with the amounts {amounts}, no reactions balance the "
        f"terms in {show_some(map(show_monomial, monomials))}. So there is none, on any complexes."
    )


def no_common_scaling(monomials: Sequence[Complex]) -> str:
    return (
        f"No one scaling suits the terms in {show_some(map(show_monomial, monomials))} together: "
        "some would need a reaction that no chain of reactions can undo."
    )


def too_many_terms(deficiency: int, terms: int, variables: int) -> str:
    return (
        f"The equations have {counted(terms, 'different term')} for "
        f"{counted(variables, 'variable')}, which is too many for {_GOALS[deficiency]}."
    )


def too_many_supports(deficiency: int, monomial: Complex, supports: list[list[Complex]]) -> str:
    first, second = (
        "{" + show_some((show_monomial(y) or "1" for y in support if y != monomial), 4) + "}"
        for support in supports[:2]
    )
    return (
        f"Too many different groups of terms can cancel the {_term(monomial)} for "
        f"{_GOALS[deficiency]}, such as {first} and {second}."
    )


def too_few_supports(deficiency: int) -> str:
    return f"The terms of the equations can cancel in too few ways for {_GOALS[deficiency]}."


def lone_term(monomial: Complex) -> str:
    return (
        f"No other terms can cancel the term in {show_monomial(monomial)}, so there is no positive "
        "steady state."
    )


def no_classes_fit(deficiency: int) -> str:
    goal = _GOALS[deficiency]
    return f"The groups of terms that can cancel do not fit together as a network of {goal}."


def classes_fail(
    deficiency: int, classes: Sequence[Sequence[Complex]], are_examples: bool, scaled: bool = False
) -> str:
    shown = show_some(("{" + show_some(map(show_complex, c)) + "}" for c in classes), most=3)
    return (
        f"For {_GOALS[deficiency]}, {'complexes such as' if are_examples else 'the complexes'} "
        f"{shown} would {'each ' * (len(classes) > 1)}have to form a linkage class, but "
        f"{'under no scaling do' if scaled else 'no'} positive rates connect them both ways."
    )


def deficiency_zero_only(has_fractions: bool) -> str:
    return (
        "The realization of deficiency zero cannot be turned into one of deficiency one: no two "
        "of its linkage classes can merge, and there is no room for an extra complex"
        f"{' with whole coefficients' * has_fractions}."
    )


def scaled_deficiency_zero_only() -> str:
    return (
        "There is a realization of deficiency zero, but under no scaling can two of its linkage "
        "classes merge, and there is no room for an extra complex."
    )


def not_reversible(monomial: Complex, weights: Vector) -> str:
    return (
        f"The terms in {show_monomial(monomial)} raise {_sum(weights)}, but no reaction that does "
        "so from that complex can have a reverse. So there is no reversible realization, on any "
        "complexes."
    )


def too_few_complexes(monomial: Complex, weights: Vector, others_will_do: bool) -> str:
    advice = spelled(" On other complexes there is one: use `--as mass-action`.")
    return (
        f"The term in {show_monomial(monomial)} needs a reaction that raises {_sum(weights)}, and "
        "neither the monomials nor the declared complexes have a product for it. So there is no "
        "realization on these complexes."
    ) + (advice if others_will_do else "")


def negative_cross_effect(species: str, monomial: Complex, coefficient: fmpq) -> str:
    term = show_sum([(coefficient, show_monomial(monomial))])
    return (
        f"The equation of {species} has the term {term}, which lowers {species} even when there is "
        "none left. No mass-action network, on any complexes, has such a negative cross-effect."
    )


def switched_off(monomials: Sequence[Complex], conditions: Sequence[Formula]) -> str:
    subject = "Terms are"
    if len(monomials) == 1:
        subject = f"{'A' if monomials[0] else 'The'} {_term(monomials[0])} is"
    shown = show_some(dict.fromkeys(show_formula(c)[:_MAX_LETTERS] for c in conditions))
    return f"{subject} switched off because {shown}; with other values the answer may differ."


def least_denominator_only() -> str:
    return (
        "That is for the equations times their least common denominator. Other changes of time "
        "were not tried."
    )


def generic_values() -> str:
    return spelled(
        "There is none at the values that were made up, but the answer may depend on them. To "
        "decide it for your own values, give them with `--set`."
    )


def rounding() -> str:
    return (
        f"The answer with irrational constants rounded to {DIGITS} digits could not be confirmed "
        "for their true values. "
        + spelled("To decide it for rounded values, give those with `--set`.")
    )


def too_large_for_a_report(up_to: bool = False) -> str:
    subject = "equations are" if up_to else "system is"
    options = ["--as", "weakly-reversible", *["--up-to", "scaling,time"] * up_to, "-o", "OUT.xml"]
    run = command("sbml-wrdef1", "realize", "MODEL", *options)
    return f"The {subject} too large for a quick answer. To decide it, run: " + run


def _term(monomial: Complex) -> str:
    return f"term in {show_monomial(monomial)}" if monomial else "constant term"


def _sum(weights: Vector) -> str:
    return show_sum((n, species) for species, n in weights.items())


def no_flux() -> str:
    return "At the current values, the law of every reaction is zero."


def nothing_undoes(weights: Vector, unsure: Sequence[Flux]) -> str:
    subject, rises = _falling(weights)
    verbs = ("raises", "lowers") if rises else ("lowers", "raises")
    directions = show_some(map(show_origin, unsure))
    return (
        f"{subject} changes one way only: some reaction {verbs[0]} it, and none {verbs[1]} it. No "
        "translation changes that, while in a weakly reversible network every reaction is undone."
    ) + f" That takes it for granted that these rates are positive: {directions}." * bool(unsure)


def zero_terms_left_out(ids: Sequence[str]) -> str:
    return f"That is without the terms of {show_some(ids)} that are zero at the current values."


def no_graph(fluxes: Sequence[Flux], rank: int) -> str:
    names = show_some(map(show_origin, fluxes), 24)
    if (len(fluxes), rank) == (4, 2):
        return (
            f"The reaction vectors of {names} lie on four different lines in one plane. With "
            "deficiency zero a plane has at most three, the sides of a triangle of complexes."
        )
    return (
        "With deficiency zero, every linear relation among the reaction vectors is made of cycles "
        f"of the complex graph. But no graph has the relations of these, of rank {rank}: {names}."
    )


def no_translation_found(cut_short: bool) -> str:
    found = "No translation of deficiency one was found, but the search for one is not complete."
    return found + spelled(" It also stopped early: try `--effort 10`.") if cut_short else found
