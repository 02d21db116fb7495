"""Formulas in infix notation. Where Antimony has the same notation, it has the same meaning."""

import re
from sys import maxsize

from flint import fmpq

from ....crn.formula import Formula, combine
from ....crn.limits import MAX_NESTING
from ...sbml.mathml import ARITY
from .scanner import NAME, NUMBER, Scanner

MAX_DEPTH = MAX_NESTING // 4
"""The deepest nesting of brackets, signs and quotients. Each may add several levels of MathML."""

_SYNONYMS = {
    **{f"a{f}{h}": f"arc{f}{h}" for f in ("sin", "cos", "tan") for h in ("", "h")},
    "pow": "power",
    "ceil": "ceiling",
}
# name: (operator, the arguments before the one given, those after it)
_SHORTHANDS: dict[str, tuple[str, tuple[int, ...], tuple[int, ...]]] = {
    "sqrt": ("root", (2,), ()),
    "log10": ("log", (10,), ()),
    "log2": ("log", (2,), ()),
    "log": ("ln", (), ()),
    "sqr": ("power", (), (2,)),
}
_COMMON = ("exp", "ln", "log", "sin", "cos", "tan", "tanh", "sqrt")
"""The functions that papers write without brackets."""
_ARITY = ARITY | {"root": (2, 2), "log": (2, 2), "piecewise": (2, maxsize), "delay": (2, 2)}

RELATION_SIGNS = {"==": "eq", "!=": "neq", "<=": "leq", ">=": "geq", "<": "lt", ">": "gt"}
RELATION_SIGNS |= {"≠": "neq", "≤": "leq", "≥": "geq"}
_RELATION = re.compile("|".join(RELATION_SIGNS))
_LOGIC = (("or", re.compile(r"\|\|")), ("and", re.compile("&&")))
_SUM = re.compile(r"[-+](?!>)|\n[ \n]*+[-+](?= [^\n=>→⇌]*+(?:\n|\Z))")
_NEXT_LINE = re.compile(r"\n[ \n]*+[^\n=>→⇌]++(?:\n|\Z)")
_PRODUCT = re.compile(r"\*(?!\*)|/")
_POWER = re.compile(r"\^|\*\*")
_SUPERSCRIPT = re.compile("⁻?[⁰¹²³⁴⁵⁶⁷⁸⁹]++")
_FROM_SUPERSCRIPT = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789")
_NUMBER = re.compile(NUMBER)
_OF_TIME = re.compile(r"\( *t *\)")
_LIKE_CALL = re.compile(rf"\( *(?:t *[-+]|(?:{NAME}|{NUMBER}) *[,)])")
_CLOSING = {"(": ")", "[": "]", "{": "}"}


class FormulaReader:
    """Reads formulas, in which `time`, `pi` and the like are still plain names."""

    _juxtaposed = re.compile(rf"{NAME}|[(\[√]")
    """What starts a factor that has no sign before it."""

    def __init__(self, scanner: Scanner) -> None:
        self._scanner = scanner
        self._depth = 0
        self.of_time: dict[str, int] = {}
        """The names that are written as `x(t)`, each with a place where it is."""
        self.after_numbers: dict[str, None] = {}
        """The names that follow a number with no sign between, as a unit would."""

    def read(self) -> Formula:
        return self._test(0) if self._scanner.brackets else self._sum()

    def _test(self, level: int, *, follows_or: bool = False) -> Formula:
        scanner = self._scanner
        if level == len(_LOGIC):
            left = self._sum()
            relation = scanner.take(_RELATION)
            return (RELATION_SIGNS[relation[0]], left, self._sum()) if relation else left
        operator, sign = _LOGIC[level]
        parts = [self._test(level + 1)]
        while found := scanner.take(sign):
            if follows_or:
                problem = "tools differ on whether || or && comes first here. Write brackets."
                raise scanner.error(problem, found.start())
            parts.append(self._test(level + 1, follows_or=operator == "or"))
        return combine(operator, parts)

    def _sum(self, first: "Formula | None" = None) -> Formula:
        terms, outside = [self._product() if first is None else first], self._depth
        while sign := self._scanner.take(_SUM):
            self._go_on()
            term = self._product()
            if sign[0][-1] == "+":
                terms.append(term)
            elif len(terms) == 1 and self._depth == outside:
                terms = [("minus", terms[0], term)]
                self._descend()
            else:
                terms.append(("minus", term))
        self._depth = outside
        return combine("plus", terms)

    def _product(self, first: "Formula | None" = None) -> Formula:
        scanner, outside = self._scanner, self._depth
        factors, divided = [self._signed() if first is None else first], False
        while (sign := scanner.take(_PRODUCT)) or scanner.sees(self._juxtaposed):
            if sign:
                self._go_on()
            elif divided:
                raise scanner.error(
                    "it is not clear whether this factor is above or below the bar. "
                    "Write brackets, or * before it."
                )
            factor = self._signed()
            if not sign and isinstance(factor, str) and _is_number(factors[-1]):
                self.after_numbers[factor] = None
            divided = sign is not None and sign[0] == "/"
            if not divided:
                factors.append(factor)
                continue
            # Only in `1/2 x` is there no doubt about what follows.
            is_fraction = isinstance(factor, fmpq) and _is_number(factors[-1])
            divided = not (is_fraction and scanner.text[scanner.at - 1] == " ")
            factors = [("divide", combine("times", factors), factor)]
            self._descend()
        self._depth = outside
        return combine("times", factors)

    def _signed(self) -> Formula:
        self._descend()
        sign = self._scanner.take_sign("-+!√")
        value = self._signed() if sign else self._power()
        self._depth -= 1
        if sign == "√":
            return ("root", fmpq(2), value)
        return {"-": ("minus", value), "!": ("not", value)}.get(sign, value)

    def _power(self) -> Formula:
        scanner = self._scanner
        base = self._atom()
        if raised := scanner.take(_SUPERSCRIPT):
            scanner.may_be_antimony = False
            return ("power", base, scanner.number(raised[0].translate(_FROM_SUPERSCRIPT)))
        return ("power", base, self._signed()) if scanner.take(_POWER) else base

    def _atom(self) -> Formula:
        scanner = self._scanner
        if number := scanner.take(_NUMBER):
            return scanner.number(number[0])
        start = scanner.at
        if opening := scanner.take_sign("([{"):
            (inner,) = self._bracketed(opening, most=1)
            # The sum keeps `(xy)^2` apart from `xy^2`.
            return ("plus", inner) if isinstance(inner, str) and opening != "[" else inner
        if (name := scanner.take_name()) is None:
            raise scanner.expected("a number, a name or a bracket")
        operator = _SYNONYMS.get(name.lower(), name.lower())
        if (operator in _ARITY or operator in _SHORTHANDS) and scanner.take_sign("("):
            return self._call(operator, start)
        if scanner.take(_OF_TIME):
            self.of_time.setdefault(name, start)
        elif _LIKE_CALL.match(scanner.text, start + len(name)):
            raise scanner.error(f"{name} is no known function. For a product, write *.", start)
        elif name in _COMMON and (scanner.sees(self._juxtaposed) or scanner.sees(_NUMBER)):
            raise scanner.expected(f"the argument of {name} in brackets")
        return name

    def _call(self, operator: str, start: int) -> Formula:
        arguments = self._bracketed("(", most=maxsize)
        if operator in _SHORTHANDS and len(arguments) == 1:
            operator, before, after = _SHORTHANDS[operator]
            return (operator, *map(fmpq, before), *arguments, *map(fmpq, after))
        fewest, most = _ARITY.get(operator, (1, 1))
        if not fewest <= len(arguments) <= most:
            wanted = f"{fewest}" if fewest == most else f"at least {fewest}"
            raise self._scanner.error(
                f"this function has {len(arguments)} arguments, but takes {wanted}.", start
            )
        return (operator, *arguments)

    def _bracketed(self, opening: str, most: int) -> list[Formula]:
        scanner, start = self._scanner, self._scanner.at - 1
        scanner.brackets += 1
        parts = [self.read()]
        while len(parts) < most and scanner.take_sign(","):
            parts.append(self.read())
        if not scanner.take_sign(_CLOSING[opening]):
            if scanner.at == len(scanner.text) or "\n" in scanner.text[start : scanner.at]:
                raise scanner.error("this bracket is not closed.", start)
            raise scanner.expected(f"an operator or {_CLOSING[opening]}")
        scanner.brackets -= 1
        return parts

    def _go_on(self) -> None:
        """After an operator a formula may go on in the next line, unless that is a statement."""
        scanner = self._scanner
        if _NEXT_LINE.match(scanner.text, scanner.skip()):
            scanner.skip(lines=True)

    def _descend(self) -> None:
        self._depth += 1
        if self._depth > MAX_DEPTH:
            raise self._scanner.past_limit(f"nests deeper than the limit of {MAX_DEPTH}")


def _is_number(formula: Formula) -> bool:
    is_negated = isinstance(formula, tuple) and formula[0] == "minus" and len(formula) == 2
    return isinstance(formula[1] if isinstance(formula, tuple) and is_negated else formula, fmpq)
