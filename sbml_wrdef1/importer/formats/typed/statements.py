"""The statements of typed text: chains of reactions, equations and values."""

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Literal, NamedTuple, TypeAlias

from flint import fmpq

from ....crn.formula import Formula
from .formulas import FormulaReader
from .scanner import DECIMAL, NAME, NUMBER, Scanner

MAX_ARROWS = 50_000

ARROW = r"(?P<both><(?:-++|=++)>|[↔⇄⇆⇋⇌⇔⟷])|(?P<right>(?:-{1,4}|={1,2})>|[→⇒⟶])|(?P<left><-++|[←⟵])"
COEFFICIENT = rf"{DECIMAL}(?:(?:e[-+]?|E[-+])[0-9]++(?= +{NAME}))?(?:/[0-9]++)?"
"""`2E1` is two of E1: an exponent counts only before a space, as in `1e-6 A`."""

_ARROW = re.compile(ARROW)
_REACTION = re.compile(rf"[^=,;(\n]*?(?:{ARROW})")
_DEFINITION = re.compile(r"[^=,;\n]*+=(?!=)")
_LABEL = re.compile(rf"({NAME}) *+:(?!=)")
_ZERO = re.compile(rf"[∅Ø⌀ø]|0(?![0-9./]|{NAME})")
_TERM = re.compile(rf"(?:({COEFFICIENT}) *+\*? *+)?(\$?)({NAME})")
_GLUED = re.compile(rf"{DECIMAL}[eE][-+]?[0-9]++{NAME}")
_MINUS = re.compile(r"(?<= )- (?!>)")
_FIRST_MINUS = re.compile(r"-(?![->])")
_PRINTED = re.compile(rf"(?:\n *rate +)?(~?)({NUMBER}(?:/[0-9]++)?)(?= *+(?:[=,;\n]|\Z))")
_REMARK = re.compile(r"=(?:[^,;(\n]++|\([^\n]*+)*+")
_BARE = re.compile(rf"(?<= )(?:[kKκ]|{NUMBER}|{NAME} *+=)")
_NAMED = re.compile(rf"({NAME}) *+=(?![=>])")
_SEPARATOR = re.compile(r"[,;\n]|\Z")
_SEPARATORS = re.compile(r"[,;\n ]*+")
_VARIABLE = rf"(?:\[ *+({NAME}) *+\]|({NAME}))"
_OF_TIME = r"(?: *+\( *+t *+\))?"
_LEFT_SIDES: dict["Kind", re.Pattern[str]] = {
    "rate": re.compile(
        rf"(?:d */ *dt *+\(?{_VARIABLE}{_OF_TIME}\)?|d *+\(?{_VARIABLE}{_OF_TIME}\)? *+/ *+dt"
        rf"|{_VARIABLE} *+['\u0307]{_OF_TIME}|([Ḁ-ẏȦȧĊċĖėĠġŻż]){_OF_TIME}) *+="
    ),
    "start": re.compile(rf"{_VARIABLE} *+\( *+0 *+\) *+="),
    "rule": re.compile(rf"{_VARIABLE}(?: *+:| *+\( *+t *+\) *+:?)="),
    "value": re.compile(rf"{_VARIABLE} *+="),
}
_NAMES = "A name has only letters, digits and _, and a rate constant follows a comma."

Kind: TypeAlias = Literal["rate", "start", "rule", "value"]
"""As in `x' = `, `x(0) = `, `x := ` and `x = `."""
Side: TypeAlias = dict[str, fmpq]


class Rate(NamedTuple):
    """What is given for a reaction: a formula, perhaps with a name for it."""

    formula: Formula
    at: int
    name: str | None = None


class Arrow(NamedTuple):
    reactants: Side
    products: Side
    reversible: bool
    rates: list[Rate]
    """Those written on the arrow itself."""


@dataclass
class Chain:
    """Complexes with arrows between them, and what follows the last."""

    at: int
    label: str | None
    arrows: list[Arrow] = field(default_factory=list)
    rates: list[Rate] = field(default_factory=list)
    after_semicolon: bool = False
    """Whether the rates follow a semicolon, where Antimony has the whole law."""
    followers: list["Definition"] = field(default_factory=list)
    """The values that come next in its line, which may be its rate constants."""

    @property
    def open_directions(self) -> int:
        """How many rate constants it needs besides those on its arrows."""
        return sum(1 + arrow.reversible for arrow in self.arrows if not arrow.rates)


class Definition(NamedTuple):
    kind: Kind
    name: str
    formula: Formula
    at: int


@dataclass
class Statements:
    scanner: Scanner
    formulas: FormulaReader
    chains: list[Chain] = field(default_factory=list)
    definitions: list[Definition] = field(default_factory=list)
    species: dict[str, bool] = field(default_factory=dict)
    """Whether each species of the reactions is held constant, as `$A` is."""
    rounded: list[str] = field(default_factory=list)
    """The rate constants that are marked as rounded."""
    glued: list[str] = field(default_factory=list)
    """The terms such as `2E+3B`, in which Antimony sees an exponent and a paper does not."""
    arrows: int = 0

    def rates(self) -> Iterator[Rate]:
        for chain in self.chains:
            yield from chain.rates
            yield from (rate for arrow in chain.arrows for rate in arrow.rates)


def read_statements(scanner: Scanner) -> Statements:
    found = Statements(scanner, FormulaReader(scanner))
    waiting, has_bare = None, False
    while (gap := scanner.take(_SEPARATORS)) and scanner.at < len(scanner.text):
        if "," in gap[0]:
            scanner.may_be_antimony = False
        if "\n" in gap[0]:
            waiting, has_bare = None, False
        if scanner.sees(_REACTION):
            found.chains.append(chain := _chain(found))
            # Values after several reactions without rates belong to no single one of them.
            waiting = None if chain.rates or has_bare else chain
            has_bare |= not chain.rates
        else:
            found.definitions.append(definition := _definition(found))
            if waiting and definition.kind == "value":
                waiting.followers.append(definition)
                has_bare = False
        if not scanner.sees(_SEPARATOR):
            raise scanner.expected("an operator, a comma or the end of the line")
    return found


def _definition(found: Statements) -> Definition:
    scanner, start = found.scanner, found.scanner.at
    for kind, pattern in _LEFT_SIDES.items():
        if left := scanner.take(pattern):
            name = next(filter(None, left.groups()))
            if not re.fullmatch(rf"{re.escape(name)} *+(?:' *+|:)?=", left[0]):
                scanner.may_be_antimony = False
            name = scanner.id(unicodedata.normalize("NFD", name).removesuffix("\u0307"))
            if not name.isascii():
                break
            return Definition(kind, name, found.formulas.read(), start)
    if scanner.sees(_DEFINITION) or scanner.at > start:
        problem = "the left side is none of dx/dt, x', x(0) and a name."
        raise scanner.error(f"{problem} Solve for a first derivative.", start)
    raise scanner.error(
        "this is no reaction such as A + B -> C, equation such as dx/dt = 1 - x, or value such as "
        "k = 0.5."
    )


def _chain(found: Statements) -> Chain:
    scanner = found.scanner
    start, label = scanner.at, scanner.take(_LABEL)
    chain = Chain(start, scanner.id(label[1]) if label else None)
    left = _complex(found)
    while arrow := scanner.take(_ARROW):
        found.arrows += 1
        if found.arrows > MAX_ARROWS:
            raise scanner.past_limit(f"has more than the limit of {MAX_ARROWS:,} reactions")
        if arrow[0] not in ("->", "=>", "→") or chain.arrows:
            scanner.may_be_antimony = False
        rates = []
        while scanner.take_sign("["):
            rates += _bracketed_rates(found, "]")
        right = _complex(found)
        if not left and not right:
            raise scanner.error("this arrow has nothing on either side.", arrow.start())
        sides = (right, left) if arrow["left"] else (left, right)
        chain.arrows.append(Arrow(*sides, arrow["both"] is not None, rates))
        left = right
    if not chain.arrows:
        raise scanner.expected("+ or an arrow", _NAMES)
    _trailing_rates(found, chain)
    return chain


def _complex(found: Statements) -> Side:
    scanner = found.scanner
    if scanner.take(_ZERO):
        scanner.may_be_antimony &= bool(scanner.sees(_TERM))
        return {}
    side: Side = {}
    sign = "-" if scanner.take(_FIRST_MINUS) else ""
    while term := scanner.take(_TERM):
        if glued := _GLUED.match(scanner.text, term.start()):
            found.glued.append(glued[0])
        name = scanner.id(term[3])
        number = scanner.number(term[1] or "1")
        side[name] = side.get(name, fmpq(0)) + (-number if sign == "-" else number)
        found.species[name] = found.species.get(name, False) or bool(term[2])
        if not (sign := scanner.take_sign("+") or ("-" if scanner.take(_MINUS) else "")):
            return side
    if sign or not (scanner.sees(_ARROW) or scanner.sees(_SEPARATOR)):
        raise scanner.expected("a species" if sign else "a species, or 0 for none")
    return side


def _trailing_rates(found: Statements, chain: Chain) -> None:
    scanner = found.scanner
    if printed := scanner.take(_PRINTED):
        chain.rates.append(_printed_rate(found, printed))
    elif opening := scanner.take_sign("[("):
        chain.rates += _bracketed_rates(found, "]" if opening == "[" else ")")
    elif scanner.take_sign(":@") or scanner.sees(_BARE):
        chain.rates.append(_rate(found))
    if not (end := scanner.sees(_SEPARATOR)):
        raise scanner.expected("+, an arrow or the end of the reaction", _NAMES)
    scanner.may_be_antimony &= end[0] == ";"
    wanted = chain.open_directions
    while separator := scanner.take_sign(",;"):
        is_missing = 0 < len(chain.rates) < wanted
        is_statement = scanner.sees(_REACTION) or (scanner.sees(_DEFINITION) and not is_missing)
        if is_statement or scanner.sees(_SEPARATOR):
            scanner.at = scanner.text.rindex(separator, 0, scanner.at)
            return
        chain.after_semicolon = separator == ";" and not chain.rates
        chain.rates.append(_rate(found))


def _printed_rate(found: Statements, printed: re.Match[str]) -> Rate:
    """Read a rate constant as a report prints it, `8.5  = k1`. Only the number has a value."""
    scanner = found.scanner
    value = scanner.number(printed[2])
    found.rounded += [printed[2]] if printed[1] else []
    remark = scanner.take(_REMARK)
    if remark and (arrow := _ARROW.search(remark[0], 1)):
        raise scanner.error("start a new line for this reaction.", remark.start() + arrow.start())
    name = remark[0][1:].strip() if remark else ""
    return Rate(value, printed.start(2), name if name.isidentifier() and name.isascii() else None)


def _bracketed_rates(found: Statements, closing: str) -> list[Rate]:
    rates = [_rate(found)]
    while found.scanner.take_sign(",;"):
        rates.append(_rate(found))
    if not found.scanner.take_sign(closing):
        raise found.scanner.expected(f"a comma or {closing}")
    return rates


def _rate(found: Statements) -> Rate:
    scanner = found.scanner
    start, named = scanner.skip(), scanner.take(_NAMED)
    return Rate(found.formulas.read(), start, scanner.id(named[1]) if named else None)
