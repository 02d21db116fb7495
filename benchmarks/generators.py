"""Seeded SBML models with a planted network that the declared reactions do not show."""

import random
import sys
from collections import Counter
from pathlib import Path

Edge = tuple[tuple[str, ...], tuple[str, ...]]

FAMILIES = ("binding", "zero", "states")


def planted(family: str, complexes: int, rng: random.Random) -> list[Edge]:
    """About so many complexes, with the Edelstein network among them."""
    pairs: list[Edge] = [(("A", "B"), ("C",)), (("C",), ("B",))]
    if family != "zero":
        pairs.append((("A",), ("A", "A")))
    one_way: list[Edge] = []
    if family == "states":
        states = [(f"X{i}",) for i in range(complexes - 5)]
        for state, following in zip(states, states[1:] + states[:1], strict=True):
            targets = dict.fromkeys([following, *rng.sample(states, 2)])
            one_way += [(state, target) for target in targets if target != state]
    else:
        species = ["A", "B", "C"]
        bound = {("A", "B")}
        while 3 * len(bound) + 2 < complexes:  # P + Q ⇌ M ⇌ N, for any two earlier species
            pair = tuple(sorted(rng.sample(species, 2)))
            if pair not in bound:
                m, n = f"M{len(bound)}", f"N{len(bound)}"
                pairs += [(pair, (m,)), ((m,), (n,))]
                bound.add(pair)
                species += [m, n]
    return one_way + pairs + [(b, a) for a, b in pairs]


def generate(family: str, complexes: int, *, disturbed: bool = False, seed: int = 1) -> str:
    """One reaction for each term of the equations, in shuffled order."""
    rng = random.Random(seed)
    rates, terms = {}, []
    for number, (source, target) in enumerate(planted(family, complexes, rng)):
        rates[f"k{number}"] = f"{rng.randint(100_000, 999_999) / 100_000}e{rng.randint(-6, 6)}"
        change = Counter(target)
        change.subtract(source)
        terms += [(f"k{number}", source, x, n) for x, n in change.items() if n]
    rng.shuffle(terms)
    if disturbed:
        rate, source, x, n = terms[0]
        terms[0] = rate, source, x, 2 * n
    species = sorted({x for _, _, x, _ in terms})
    return "\n".join(
        [
            '<?xml version="1.0" encoding="UTF-8"?>',
            '<sbml xmlns="http://www.sbml.org/sbml/level3/version1/core" level="3" version="1">',
            f'<model id="{family}"><listOfCompartments>',
            '<compartment id="cell" spatialDimensions="3" size="1" constant="true"/>',
            "</listOfCompartments><listOfSpecies>",
            *(
                f'<species id="{x}" compartment="cell" initialConcentration="1" constant="false" '
                'hasOnlySubstanceUnits="false" boundaryCondition="false"/>'
                for x in species
            ),
            "</listOfSpecies><listOfParameters>",
            *(f'<parameter id="{k}" value="{v}" constant="true"/>' for k, v in rates.items()),
            "</listOfParameters><listOfReactions>",
            *(_reaction(number, *term) for number, term in enumerate(terms)),
            "</listOfReactions></model></sbml>\n",
        ]
    )


def _reaction(number: int, rate: str, source: tuple[str, ...], x: str, n: int) -> str:
    side = "listOfProducts" if n > 0 else "listOfReactants"
    modifiers = "".join(
        f'<modifierSpeciesReference species="{s}"/>' for s in dict.fromkeys(source) if s != x
    )
    factors = "".join(f"<ci>{name}</ci>" for name in ("cell", rate, *source))
    return (
        f'<reaction id="r{number}" reversible="false" fast="false"><{side}>'
        f'<speciesReference species="{x}" stoichiometry="{abs(n)}" constant="true"/></{side}>'
        + (f"<listOfModifiers>{modifiers}</listOfModifiers>" if modifiers else "")
        + '<kineticLaw><math xmlns="http://www.w3.org/1998/Math/MathML">'
        f"<apply><times/>{factors}</apply></math></kineticLaw></reaction>"
    )


if __name__ == "__main__":
    family, size, variant, path = sys.argv[1:]
    Path(path).write_text(generate(family, int(size), disturbed=variant == "disturbed"))
