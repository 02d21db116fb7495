"""Small models for these tests, and answers by brute force on SciPy's linear programs."""

import re
from fractions import Fraction
from itertools import combinations

import networkx as nx
import numpy as np
from flint import fmpq
from scipy.optimize import linprog, nnls

from sbml_wrdef1.analysis.realizations.by_kind import find
from sbml_wrdef1.crn.complexes import add_multiple, difference, make_complex
from sbml_wrdef1.crn.model import DeclaredReaction, Model
from sbml_wrdef1.crn.results import Edge
from sbml_wrdef1.crn.system import make_system

EDELSTEIN = "A -> 2A, 8.5; 2A -> A; A+B <-> C; C -> B; B -> C, 0.2"


def number(text):
    return fmpq(*Fraction(text).as_integer_ratio())


def complex_of(text):
    terms = re.findall(r"(-?[\d./]*) ?([A-Z]\w*)", text)
    return make_complex({species: number(n or "1") for n, species in terms})


def rates_of(text):
    """`A+B -> 2C, 0.5; C <-> 0, 1, 2`. Unstated rates are 1."""
    rates = {}
    for reaction in text.split(";"):
        sides, *constants = [*reaction.split(","), "1", "1"]
        source, target = map(complex_of, re.split("<?->", sides))
        rates[Edge(source, target)] = number(constants[0])
        if "<->" in sides:
            rates[Edge(target, source)] = number(constants[1])
    return rates


def model_of(rates, *, declared=False):
    """The equations of these reactions, which the model shows only if they are `declared`."""
    rates = rates_of(rates) if isinstance(rates, str) else rates
    net_vectors = {}
    for (source, target), rate in rates.items():
        add_multiple(net_vectors.setdefault(source, {}), rate, difference(target, source))
    species = sorted({x for edge in rates for y in edge for x, _ in y})
    reactions = tuple(
        DeclaredReaction(f"r{i}", *edge, False, ({(): rate}, {}))
        for i, (edge, rate) in enumerate(rates.items())
    )
    terms = {y: {x: {(): fmpq(n)} for x, n in w.items() if n} for y, w in net_vectors.items()}
    return Model("m", "", {}, reactions if declared else (), make_system(species, terms, {}))


def realized(model, kind):
    verdict = find(model, kind)
    assert verdict.exists, verdict.reason
    return verdict.realization


def random_complexes(random, count, species="XY", most=3):
    found = {}
    while len(found) < count:
        found[make_complex({x: random.randint(0, most) for x in species})] = None
    return list(found)


def random_cycles(random, complexes, rate=None):
    """Rates on a few random cycles, which are weakly reversible."""
    rates = {}
    for _ in range(random.randint(2, 4)):
        cycle = random.sample(complexes, random.randint(2, 3))
        for edge in map(Edge, cycle, [*cycle[1:], cycle[0]]):
            rates[edge] = rate() if rate else fmpq(random.randint(1, 4))
    return rates


def array(system, vectors):
    rows = [[float(vector.get(x, 0)) for vector in vectors] for x in system.variables]
    return np.array(rows).reshape(len(system.variables), len(vectors))


def _problem(system, source, targets):
    directions = array(system, [difference(y, source) for y in targets])
    return directions, array(system, [system.net_vectors.get(source, {})])[:, 0]


def can_do_with(system, source, targets):
    directions, net = _problem(system, source, targets)
    return nnls(directions, net)[1] < 1e-9 if targets else not net.any()


def usable(system, source, targets):
    """The targets that some rates use; None if there are no rates."""
    if not can_do_with(system, source, targets):
        return None
    directions, net = _problem(system, source, targets)
    costs = -np.eye(len(targets))
    answers = [linprog(cost, A_eq=directions, b_eq=net, bounds=(0, 1e4)) for cost in costs]
    return [y for y, answer in zip(targets, answers, strict=True) if answer.fun < -1e-7]


def is_linkage_class(system, members):
    graph = {}
    for y in members:
        if not can_do_with(system, y, [z for z in members if z != y]):
            return False
    for y in members:
        graph[y] = usable(system, y, [z for z in members if z != y])
    return nx.is_strongly_connected(nx.DiGraph(graph))


def subsets(items):
    return (part for size in range(len(items) + 1) for part in combinations(items, size))
