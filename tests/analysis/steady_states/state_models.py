"""Models of any size whose steady states are known, and the search on a model's text."""

from sbml_wrdef1.algebra.effort import Effort
from sbml_wrdef1.analysis.steady_states.search.strategy import find_states
from sbml_wrdef1.analysis.structure.conservation import compatibility_class
from sbml_wrdef1.api.inputs import read


def kinetics_of(source, **options):
    return read(source, options).reduced.kinetics


def search(source, steps=400_000, **keywords):
    kinetics = kinetics_of(source, ignore_events=True)
    return find_states(kinetics, compatibility_class(kinetics), Effort(steps), **keywords)


def chain(sites):
    """Distributive phosphorylation by one kinase and one phosphatase: 3·sites + 3 species."""
    lines = ["S0 = 10; E = 1; F = 1"]
    for i in range(sites):
        lines += [
            f"S{i} + E -> C{i}; 2*S{i}*E - C{i}; C{i} => S{i + 1} + E; C{i}",
            f"S{i + 1} + F -> D{i}; 2*S{i + 1}*F - D{i}; D{i} => S{i} + F; 1.1*D{i}",
            f"S{i + 1} = 0; C{i} = 0; D{i} = 0",
        ]
    return "\n".join(lines)


def cascade(levels):
    """Each active form activates the next, by Michaelis–Menten laws: 2·levels species."""
    lines = ["A0 = 1"]
    for i in range(1, levels + 1):
        lines += [
            f"I{i} => A{i}; 2*A{i - 1}*I{i}/(1 + I{i}); A{i} => I{i}; A{i}/(1 + A{i})",
            f"I{i} = 1; A{i} = 0",
        ]
    return "\n".join(lines)
