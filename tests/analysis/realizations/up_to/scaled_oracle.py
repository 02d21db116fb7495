"""Verdicts up to scaling by a search over all partitions, each decided by z3.

A set is strongly connected if rates leave each of its proper subsets, which is a linear condition.
Nothing here uses the package.
"""

from fractions import Fraction
from itertools import combinations, product

import z3

from tests import oracle


def rescaled(system, factors):
    return {y: tuple(c * n for c, n in zip(factors, w, strict=True)) for y, w in system.items()}


def random_system(rng, most=6):
    """A planted or disturbed system, with a random factor on each equation."""
    while len(system := oracle.random_system(rng)) > most or len(next(iter(system))) < 2:
        pass
    choices = [1, 1, 2, 3, Fraction(1, 2), Fraction(7, 3), 1000]
    return rescaled(system, [rng.choice(choices) for _ in next(iter(system))])


def _conditions(system, members):
    size = range(len(next(iter(system))))
    rate = {(y, z): f"k{i}_{j}" for i, y in enumerate(system) for j, z in enumerate(system)}
    lines = [f"(assert (>= {rate[y, z]} 0))" for y in members for z in members]
    for y, i in product(members, size):
        made = " ".join(f"(* {_number(z[i] - y[i])} {rate[y, z]})" for z in members)
        lines.append(f"(assert (= (+ {made}) (* {_number(system[y][i])} d{i})))")
    for part in (p for n in range(1, len(members)) for p in combinations(members, n)):
        leaving = " ".join(rate[y, z] for y in part for z in members if z not in part)
        lines.append(f"(assert (> (+ 0 {leaving}) 0))")
    return "".join(lines)


def _number(n):
    n = Fraction(n)
    return (
        f"(/ (- 0 {-n.numerator}) {n.denominator})"
        if n < 0
        else f"(/ {n.numerator} {n.denominator})"
    )


def deficiencies(system, wanted=None):
    """The deficiency of each partition that is a weakly reversible network's under some scaling."""
    names = [f"k{i}_{j}" for i in range(len(system)) for j in range(len(system))]
    factors = [f"d{i}" for i in range(len(next(iter(system))))]
    solver = z3.SimpleSolver()
    solver.from_string(
        "".join(f"(declare-const {name} Real)" for name in names + factors)
        + "".join(f"(assert (> {d} 0))" for d in factors)
    )
    found = set()
    for classes in oracle.partitions(list(system)):
        arrows = [[b - a for a, b in zip(min(c), y, strict=True)] for c in classes for y in c]
        deficiency = len(system) - len(classes) - oracle.rank(arrows)
        if deficiency not in found and wanted in (None, deficiency):
            solver.push()
            solver.from_string("".join(_conditions(system, sorted(c)) for c in classes))
            if solver.check() == z3.sat:
                found.add(deficiency)
            solver.pop()
    return found


def has_extra_complex(system):
    box = product(*(range(min(row), max(row) + 1) for row in zip(*system, strict=True)))
    return any(deficiencies(system | {y: (0,) * len(y)}, 1) for y in box if y not in system)
