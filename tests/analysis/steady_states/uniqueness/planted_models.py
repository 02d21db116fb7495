"""Seeded random models whose steady states are known by construction."""

from itertools import combinations, pairwise, product

from flint import fmpq, fmpq_mat

from tests.analysis.steady_states.uniqueness.small_models import mass_action

# Each law as text and as a function. All are rational at whole x below 6.
LAWS = {
    "{}": lambda x: x,
    "{}^2": lambda x: x**2,
    "{0}/(2 + {0})": lambda x: x / (2 + x),
    "1/(1 + {}^2)": lambda x: 1 / (1 + x**2),
    "1/(4/{} + 2)": lambda x: 1 / (4 / x + 2),
    "1/(-1 - {})": lambda x: 1 / (-1 - x),
    "(6 - {0})/(7 - {0})": lambda x: (6 - x) / (7 - x),
    "1/(7 - 2*{})": lambda x: 1 / (7 - 2 * x),
    "2^{}": lambda x: fmpq(2) ** int(x),
    "0.5^{}": lambda x: fmpq(1, 2) ** int(x),
    "ln(2^({} - 3))/ln(2)": lambda x: x - 3,
    "max(2, {})": lambda x: max(fmpq(2), x),
    "abs(2 - {})": lambda x: abs(2 - x),
}


def planted_two_states(rng):
    """Antimony for which two given states are steady and in one class, and those states."""
    names = "xyz"[: rng.randint(1, 3)]
    amounts = {x: rng.sample(range(1, 6), 2) for x in names}
    states = [{x: fmpq(amounts[x][s]) for x in names} for s in range(2)]
    laws = rng.sample(sorted(LAWS), rng.randint(2, 4))
    factors = list(product(laws, names))
    choices = [
        (),
        *combinations(factors, 1),
        *rng.sample(list(combinations(factors, 2)), len(names)),
    ]
    rates = []
    for _ in range(len(names)):
        terms = rng.sample(choices, 3)
        values = [[fmpq(1)] * 3, [fmpq(1)] * 3]
        for (s, state), (j, term) in product(enumerate(states), enumerate(terms)):
            for law, x in term:
                values[s][j] *= LAWS[law](state[x])
        kernel, _ = fmpq_mat(values).numer_denom()[0].nullspace()
        weights = [
            kernel[j, 0] / kernel[0, 0].gcd(kernel[1, 0]).gcd(kernel[2, 0]) for j in range(3)
        ]
        texts = ["*".join([f"({law.format(x)})" for law, x in term]) or "1" for term in terms]
        rates.append(list(zip(weights, texts, strict=True)))
    # The first column of N joins the states. With fewer columns than rows, sums are conserved.
    columns = [{x: states[1][x] - states[0][x] for x in names}]
    columns += [{x: 1} for x in rng.sample(names, rng.randint(0, len(names) - 1))]
    lines = [f"k{i}{j} = {n}" for i, rate in enumerate(rates) for j, (n, _) in enumerate(rate)]
    sums = [" + ".join(f"k{i}{j}*{t}" for j, (_, t) in enumerate(r)) for i, r in enumerate(rates)]
    for x in names:
        change = " + ".join(f"({c.get(x, 0)})*({s})" for c, s in zip(columns, sums, strict=False))
        lines += [f"{x}' = {change}", f"{x} = {states[0][x]}"]
    return "\n".join(lines), states


def random_complex(rng, species):
    return (
        " + ".join(
            f"{rng.choice([1, 1, 2])} {x}" for x in sorted(rng.sample(species, rng.randint(0, 2)))
        )
        or "0"
    )


def independent_classes(rng, deficiencies):
    """A weakly reversible network whose linkage classes span independent subspaces."""
    species = "ABCDEF"
    while True:
        cycles, ranks, vectors = [], [], []
        for deficiency in deficiencies:
            size = rng.randint(2, 3) + deficiency
            support = rng.sample(range(6), 2)
            base = [rng.choice([0, 0, 1]) for _ in species]
            cycle = [
                [n + rng.randint(0, 2) * (i in support) for i, n in enumerate(base)]
                for _ in range(size)
            ]
            own = [[a - b for a, b in zip(y, cycle[0], strict=True)] for y in cycle]
            cycles.append(cycle)
            ranks.append(
                size - 1 - deficiency if fmpq_mat(own).rank() == size - 1 - deficiency else 99
            )
            vectors += own
        complexes = [tuple(y) for cycle in cycles for y in cycle]
        if len(set(complexes)) == len(complexes) and fmpq_mat(vectors).rank() == sum(ranks):
            break
    reactions = []
    for cycle in cycles:
        texts = [
            " + ".join(f"{n} {x}" for n, x in zip(y, species, strict=True) if n) for y in cycle
        ]
        edges = [*pairwise([*texts, texts[0]]), tuple(rng.sample(texts, 2))]
        reactions += [f"{a or 0} -> {b or 0}" for a, b in edges]
    return mass_action(", ".join(reactions), [rng.randint(1, 9) for _ in reactions])
