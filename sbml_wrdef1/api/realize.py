"""The function `realize`, which finds one realization of a given kind."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Literal, Unpack

from ..algebra.effort import Effort
from ..analysis.realizations.by_kind import find
from ..crn import results
from ..crn.equivalence import EQUIVALENCES, TRANSLATION, UpTo
from ..crn.errors import InputError, LimitError, NoRealizationError, UnsupportedError
from ..crn.kinds import FACTS
from ..crn.model import Model
from ..crn.process_state import own_settings
from ..crn.results import KINDS, Kind
from ..crn.spelling import option, spelled
from ..exporter.report.causes.wording import reason_text
from ..exporter.report.sections.realizations import refusal
from ..exporter.report.sections.up_to import refusal as refusal_up_to
from .advice import with_advice, with_deficiency_one
from .analysis import chosen_search
from .effort import command_effort
from .inputs import (
    FilePath,
    ModelSource,
    Options,
    check_choice,
    check_output,
    equations_of,
    read,
    with_shared_help,
)
from .realization import Realization, check_format


@with_shared_help
@own_settings()
def realize(
    model: ModelSource,
    output: FilePath | None = None,
    *,
    kind: Kind = "deficiency-one",
    up_to: str | Iterable[str] | None = None,
    numeric: bool = False,
    level: Literal[2, 3] = 3,
    groups: bool = True,
    **options: Unpack[Options],
) -> Realization:
    """Find a mass-action network of a given kind with exactly the model's differential equations.

    Parameters
    ----------
    model : path, str or object
        {model}
    output : path, optional
        A file to write the realization to: Antimony if its name ends in ``.ant``, and SBML if it
        ends in ``.xml`` or ``.sbml``.
    kind : str, default "deficiency-one"
        What the network must be.

        - "deficiency-one" [1]_, "deficiency-zero": weakly reversible, with that deficiency.
        - "min-deficiency": weakly reversible, with the least deficiency.
        - "weakly-reversible": every reaction lies on a directed cycle.
        - "reversible": every reaction has its reverse.
        - "complex-balanced", "detailed-balanced": balanced at a positive steady state [2]_.
        - "dense", "sparse": with the most or the fewest reactions on the model's complexes.
        - "mass-action": any network, close to the one as written.
    up_to : {"scaling", "time", "scaling,time", "translation"} or a list of these, optional
        Allow dx_i/dt = c_i · (mass action)_i / D(x). With "scaling" the c_i are positive constants,
        so that the units of the species do not matter (linear conjugacy). With "time", D is the
        least common denominator of rational laws, such as those of Michaelis and Menten. Neither
        is used unless it is needed. This is for the first four kinds, and "time" also for
        "mass-action".

        "translation" [3]_ is for the first two kinds and any kinetics. It adds the same species to
        both sides of reactions, which keep their laws, so the network is not mass action. It too is
        used only if needed. The search for deficiency one may miss a translation.
    numeric : bool, default False
        Give the rate constants as numbers, not as formulas in the model's parameters.
    level : {3, 2}, default 3
        Write SBML Level 3 Version 1, or Level 2 Version 4.
    groups : bool, default True
        In Level 3, mark the linkage classes with the package ``groups``. libRoadRunner finds no
        steady state of a model that has both that package and a conservation law.

    Returns
    -------
    Realization
        The network and its rate constants, checked against the model's equations.

    Raises
    ------
    NoRealizationError
        If it is proven that there is none.
    UnsupportedError
        If the model is outside the theory, or the format cannot carry the result.
    LimitError
        If a limit of time or size left the question undecided.
    InputError
        If the model cannot be read, the output cannot be written, or an argument is wrong.

    References
    ----------
    .. [1] G. Craciun, A. Deshpande and J. Jin, "Weakly reversible deficiency one realizations of
       polynomial dynamical systems: an algorithmic perspective".
    .. [2] F. Horn and R. Jackson, "General mass action kinetics", Archive for Rational Mechanics
       and Analysis 47 (1972), 81-116.
    .. [3] M. D. Johnston, "Translated chemical reaction networks", Bulletin of Mathematical
       Biology 76 (2014), 1081-1116.

    Examples
    --------
    >>> [str(reaction) for reaction in realize("x' = 1 + x - x^2").reactions]
    ['0 -> x', '2 x -> 0', 'x -> 2 x']
    >>> realize("x' = 1 - 3*x/(2 + x)", kind="deficiency-zero", up_to="time").denominator
    x + 2
    >>> found = realize("A + B -> 2 B, B -> A", kind="deficiency-zero", up_to="translation")
    >>> [(str(reaction), reaction.law) for reaction in found.reactions]
    [('A -> B', A*B*k1), ('B -> A', B*k2)]
    """
    check_format(output, level)
    allowed = equivalences(up_to, kind)
    check_output(output, model)
    with command_effort(options) as effort:
        loaded = read(model, options)
        found = realize_model(loaded, kind, options, effort, up_to=allowed, numeric=numeric)
    realization = Realization(loaded, found, options)
    if output is not None:
        try:
            realization.write(output, level=level, groups=groups)
        except UnsupportedError as refused:
            if found.network.is_nonnegative:
                raise
            raise with_advice(refused, loaded, kind, allowed) from None
    return realization


def realize_model(
    model: Model,
    kind: Kind,
    options: Options,
    effort: Effort,
    *,
    up_to: UpTo = (),
    numeric: bool = False,
) -> results.Realization:
    """Return the realization, or raise the error that says why there is none."""
    check_choice("kind", kind, KINDS)
    try:
        verdict = _verdict(model, kind, up_to, options, effort, numeric)
    except UnsupportedError as refused:
        raise with_advice(refused, model, kind, up_to) from None
    if verdict.realization:
        return verdict.realization
    assert verdict.reason
    if verdict.exists is False:
        why = refusal_up_to(verdict, model) if up_to else refusal(verdict, model)
        if up_to == TRANSLATION and verdict.reason.kind == "not-graphic":
            raise with_deficiency_one(NoRealizationError(why), model, effort)
        raise with_advice(NoRealizationError(why), model, kind, up_to)
    error = UnsupportedError if verdict.reason.kind == "unsupported" else LimitError
    undecided = error("Not decided. " + reason_text(verdict.reason))
    is_worth_more = error is UnsupportedError or up_to == TRANSLATION
    raise with_advice(undecided, model, kind, up_to) if is_worth_more else undecided


def _verdict(
    model: Model, kind: Kind, up_to: UpTo, options: Options, effort: Effort, numeric: bool
) -> results.Verdict:
    search = chosen_search(options)
    if up_to == TRANSLATION:
        from ..analysis.realizations.translation.by_kind import find_translation

        _check_translatable(model)
        plain = find(model, kind, numeric=numeric, search=search, effort=effort)
        if plain.realization and plain.realization.network.is_nonnegative:
            return plain
        return find_translation(model, kind, effort)
    if model.system is None:
        _check_rational(model, up_to)
    if up_to:
        from ..analysis.realizations.up_to.by_kind import find_up_to

        return find_up_to(model, kind, up_to, effort, numeric=numeric, method=search)
    return find(model, kind, numeric=numeric, search=search, effort=effort)


def _check_translatable(model: Model) -> None:
    """Raise UnsupportedError if more than the form of its laws is in the way."""
    from ..exporter.report.sections.obstacles import refusal

    if not model.has_laws:
        lead = f"{model.source or model.title} cannot be read as reactions with their laws:"
        raise UnsupportedError(refusal(lead, model.beyond_the_laws or model.obstacles))


def _check_rational(model: Model, up_to: UpTo) -> None:
    """Raise UnsupportedError for a model that is not polynomial, unless a change of time helps."""
    from ..analysis.equations.denominators import is_rational

    if "time" in up_to and is_rational(model):
        return
    try:
        equations_of(model)
    except UnsupportedError as error:
        if "time" not in up_to:
            raise
        others = [o for o in model.obstacles if o.kind != "non-polynomial"]
        if others:  # The denominators are not what is in the way.
            equations_of(replace(model, obstacles=tuple(others)))
        raise UnsupportedError(
            error._message + "\nA change of time clears only denominators that are sums of powers."
        ) from None


def equivalences(up_to: str | Iterable[str] | None, kind: Kind | None) -> UpTo:
    """Return the equivalences that an argument names, or raise InputError if they don't fit."""
    names = up_to.split(",") if isinstance(up_to, str) else up_to
    listed = [str(name).strip() for name in names] if isinstance(names, Iterable) else [str(names)]
    if up_to is None or not any(listed):
        return ()
    if not set(listed) <= set(EQUIVALENCES) and set(listed) != set(TRANSLATION):
        takes = f" takes scaling, time or scaling,time, not {','.join(listed)}."
        takes += " It also takes translation alone, which keeps any law and any units."
        raise InputError(option("--up-to") + takes)
    if kind is None:
        raise InputError(
            spelled(
                "`--up-to` is for a realization. Say which with `--as`, such as min-deficiency."
            )
        )
    check_choice("kind", kind, KINDS)
    chosen = tuple(name for name in EQUIVALENCES + TRANSLATION if name in listed)
    if not set(chosen) <= set(FACTS[kind].up_to):
        *others, last = [k for k, facts in FACTS.items() if set(chosen) <= set(facts.up_to)]
        rest = f" is not available for the kind {kind}. It is for {', '.join(others)} and {last}."
        if FACTS[kind].up_to:
            rest += f" {kind} takes only " + option("--up-to", ",".join(FACTS[kind].up_to)) + "."
        raise InputError(option("--up-to", ",".join(chosen)) + rest)
    return chosen
