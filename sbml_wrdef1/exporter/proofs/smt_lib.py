"""The proofs as one SMT-LIB script, which any solver for linear real arithmetic can check."""

from collections.abc import Iterator, Mapping, Sequence
from textwrap import wrap

from flint import fmpq

from ...algebra.linear import ONE
from ...algebra.smt import rays, smt_balance, smt_join, smt_some, smt_sum
from ...crn.complexes import Complex
from ...crn.formula import Formula, show_formula
from ...crn.kinetics import Kinetics
from ...crn.parameters import as_formula
from ...crn.sign_proofs import PositiveTerms, Proofs, SignConditions
from ...crn.version import __version__
from .formulas import monomial_formula

FORMAT_VERSION = 1

_INTRODUCTION = """\
The model, reduced to the variables that change and that some rate reads, is written as \
dx/dt = W t(x). Each term t_j is positive wherever all variables are, and variables are amounts. \
Every check below must answer unsat. That proves the claim above it, given that W and the terms \
are those of the model."""

_NOTHING = """\
NOTHING WAS PROVED by the sign conditions, so this file has no check. That does not mean that \
there are several steady states. Exact counts and theorems about realizations are not written \
here."""

_BALANCES = """\
Let x and x' be positive steady states, and let each u be log(f(x')/f(x)) for some positive f. \
Each assertion but the last says that, of some numbers, one is positive exactly if another is \
negative. The log-ratio of a sum is inside those of its parts: between the least and the greatest, \
or equal to them all. By a row, two sums of terms are equal at both states, so one number is \
inside the log-ratios on both sides. The last assertion says that the states differ; exchanging \
them makes the difference positive."""

_UNKNOWNS = {
    "variable": "{}",
    "sum": "{}, a sum of positive parts",
    "pool": "{}, which is positive in the region",
    "increasing": "{}, which grows with its argument",
    "monotone": "{}, which is monotone in its exponent",
    "rounded power": "{}, of whose irrational exponent only the sign is used",
    "positive": "{}, which is positive and changes only if its variables do",
    "added half": "ln(1 + exp(f)) for f = {}",
    "subtracted half": "ln(1 + exp(-f)) for f = {}",
}


def smt_lib(proofs: Proofs) -> str:
    """Return a script whose checks are all `unsat`, and so prove each claim."""
    claims = proofs.claims
    lines = [f"; sbml-wrdef1 steady-state proof, format {FORMAT_VERSION}"]
    lines += [f"; Written by sbml-wrdef1 {__version__}.", ";"]
    is_empty = not (proofs.none or proofs.at_most_one or proofs.robust)
    lines += _comment(_NOTHING if is_empty else _INTRODUCTION)
    if not claims.finished:
        lines += _comment("The effort ran out before every question was answered.")
    lines += ["(set-info :smt-lib-version 2.6)", "(set-logic QF_LRA)"]
    if terms := proofs.none:
        lines += _claim("There is no positive steady state", terms, ())
        positive = [f"(assert (> t{j} 0))" for j in range(len(terms.terms))]
        lines += _check("No positive values of the terms make every equation zero.", positive)
        lines.append("(pop 1)")
    if states := proofs.at_most_one:
        claim = "Each compatibility class has at most one positive steady state"
        lines += _claim(claim, states.terms, claims.region)
        lines += _two_states(states, range(len(states.terms.kinetics.variables)))
    if states := proofs.robust:
        claim = f"Each of {', '.join(claims.robust)} is the same at all positive steady states"
        lines += _claim(claim, states.terms, ())
        robust, variables = set(claims.robust), states.terms.kinetics.variables
        lines += _two_states(states, [i for i, x in enumerate(variables) if x in robust])
    return "\n".join([*lines, "(exit)", ""])


def _claim(claim: str, terms: PositiveTerms, region: Sequence[Formula]) -> Iterator[str]:
    """Open a scope that states a claim, the terms and the equations W t = 0."""
    kinetics = terms.kinetics
    values = "the current parameter values"
    if terms.all_values:
        values = "all parameter values with the same signs as the current ones"
    yield ""
    yield from _comment(f"CLAIM. {claim}, at {values}.")
    for condition in terms.conditions:
        yield from _comment(f"Provided that {show_formula(condition)}")
    for statement in region:
        yield from _comment(f"Among the states with {show_formula(statement)}")
    yield "(push 1)"
    for j, term in enumerate(terms.terms):
        constant = as_formula({term.constant: ONE}, kinetics.symbols)
        text = _show(term.monomial, kinetics)
        text = f"|{text}|" if term.half is None else f"half {term.half + 1} of {text}"
        text = f"|{show_formula(constant)}| * {text}" if term.constant else text
        yield f"(declare-const t{j} Real) ; {_plain(text)}"
    variables = set(kinetics.variables)
    for x, row in terms.rows.items():
        source = f"d{x}/dt" if x in variables else f"the parts of {_show(((x, 1),), kinetics)}"
        if x in terms.scales:
            source += (
                f", times |{show_formula(as_formula({terms.scales[x]: ONE}, kinetics.symbols))}|"
            )
        yield f"(assert (= {smt_sum(row, 't')} 0)) ; {_plain(source)}"


def _two_states(states: SignConditions, differing: Sequence[int]) -> Iterator[str]:
    terms = states.terms
    kinetics = terms.kinetics
    yield from _check(
        "Each of these rows follows from the equations.", _some(states.rows, "t", "row")
    )
    yield "(pop 1)"
    if states.laws:
        rows = terms.rows
        lines = [f"(declare-const t{j} Real)" for j in range(len(terms.terms))]
        for i, x in enumerate(kinetics.variables):
            lines.append(
                f"(define-fun d{i} () Real {smt_sum(rows.get(x, {}), 't')}) ; d{_plain(x)}/dt"
            )
        lines += _some(states.laws, "d", "law")
        yield from _check("Each of these sums is conserved, whatever values the terms have.", lines)
    lines = []
    for i in range(states.size):
        meaning = "the number inside both sides of a row"
        if i < len(terms.unknowns):
            kind, factor, _ = terms.unknowns[i]
            meaning = _UNKNOWNS[kind].format(_show(factor, kinetics, argument=kind == "sum"))
        lines.append(f"(declare-const u{i} Real) ; {_plain(meaning)}")
    lines += [f"; t{j} has the log-ratio {smt_sum(t.log_ratio)}" for j, t in enumerate(terms.terms)]
    for source, balance in states.balances:
        if forms := rays(balance):
            lines.append(f"{smt_balance(forms)} ; {source}")
    lines.append(f"(assert {smt_some(rays({i: ONE} for i in differing), positive=True)})")
    totals = " By a law, states of one class have the same total." if states.laws else ""
    yield from _check(_BALANCES + totals, lines)


def _some(forms: Sequence[Mapping[int, fmpq]], letter: str, noun: str) -> list[str]:
    """Define these forms, and assert that one of them is not zero."""
    lines = [f"(define-fun {noun}{k} () Real {smt_sum(f, letter)})" for k, f in enumerate(forms)]
    atoms = [f"(distinct {noun}{k} 0)" for k in range(len(forms))]
    return [*lines, f"(assert {smt_join('or', atoms, 'false')})"]


def _check(meaning: str, lines: Sequence[str]) -> list[str]:
    return [*_comment(meaning), "(push 1)", *lines, "(check-sat)", "(pop 1)"]


def _show(monomial: Complex, kinetics: Kinetics, *, argument: bool = False) -> str:
    return show_formula(monomial_formula(monomial, kinetics, argument=argument))


def _comment(text: str) -> list[str]:
    return [f"; {line}" for line in wrap(_plain(text), 98)]


def _plain(text: str) -> str:
    """Return printable ASCII, so that nothing from a model can end a comment."""
    return text.encode("unicode_escape").decode("ascii")
