"""Linear forms and balances of their signs, written in SMT-LIB."""

from collections.abc import Iterable, Sequence

from flint import fmpq

from ..crn.complexes import Form
from .linear import ONE, scaled


def smt_number(n: fmpq) -> str:
    text = str(n)
    digits = text.lstrip("-")
    digits = f"(/ {digits.replace('/', ' ')})" if "/" in digits else digits
    return f"(- {digits})" if text[0] == "-" else digits


def smt_sum(form: Form, letter: str = "u") -> str:
    terms = [
        f"{letter}{i}" if n == ONE else f"(* {smt_number(n)} {letter}{i})"
        for i, n in sorted(form.items())
    ]
    return smt_join("+", terms, "0")


def smt_join(operator: str, parts: Sequence[str], empty: str) -> str:
    return f"({operator} {' '.join(parts)})" if len(parts) > 1 else parts[0] if parts else empty


def rays(forms: Iterable[Form]) -> dict[tuple[str, bool], Form]:
    """Return the non-zero forms up to positive multiples, by their line as text and their side."""
    found: dict[tuple[str, bool], Form] = {}
    for form in forms:
        if form:
            leading = form[min(form)]
            line = form if leading == ONE else scaled(form, 1 / leading)
            found.setdefault((smt_sum(line), leading > 0), form)
    return found


def smt_some(forms: Iterable[tuple[str, bool]], *, positive: bool) -> str:
    """Say that one of these rays is positive, or that one is negative."""
    atoms = [f"({'>' if side == positive else '<'} {line} 0)" for line, side in forms]
    return smt_join("or", atoms, "false")


def smt_balance(forms: Iterable[tuple[str, bool]]) -> str:
    """Assert that one of these rays is positive exactly if another is negative."""
    sides = list(forms)
    if len(sides) == 1:
        return f"(assert (= {sides[0][0]} 0))"
    return f"(assert (= {smt_some(sides, positive=True)} {smt_some(sides, positive=False)}))"
