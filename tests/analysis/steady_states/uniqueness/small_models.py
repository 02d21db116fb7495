"""Kinetics from one line of text, quickly enough for property tests."""

import antimony

from sbml_wrdef1.algebra.effort import Effort
from sbml_wrdef1.analysis.steady_states.uniqueness.claims import decide_uniqueness
from sbml_wrdef1.api.inputs import read

STEPS = 4_000_000
EDELSTEIN = "A <-> 2 A, A + B <-> C, C <-> B"
ENVZ_OMPR = (
    "XD <-> X, X <-> XT, XT -> Xp, Xp + Y <-> XpY, XpY -> X + Yp, XD + Yp <-> XDYp, XDYp -> XD + Y"
)
ONE_SITE = "S + E <-> C, C -> P + E, P + F <-> D, D -> S + F"
TWO_SITES = ONE_SITE + ", P + E <-> C2, C2 -> Q + E, Q + F <-> D2, D2 -> P + F"


def as_sbml(text):
    """Without the child process that the product starts for Antimony."""
    antimony.clearPreviousLoads()
    assert antimony.loadAntimonyString(text) >= 0, antimony.getLastError()
    return antimony.getSBMLString()


def kinetics_of(text):
    return read(as_sbml(text), {}).reduced.kinetics


def decide(text):
    return decide_uniqueness(kinetics_of(text), Effort(STEPS))


def mass_action(network, rates=()):
    """Antimony for reactions such as `A + B <-> 2 A, A -> 0`. All species start at 1."""
    steps, species = [], {}
    for reaction in network.split(","):
        sides = [side.strip() for side in reaction.replace("<->", "->").split("->")]
        steps += [sides, sides[::-1]] if "<->" in reaction else [sides]
    lines = []
    for j, sides in enumerate(steps):
        left, right = ([t.split() for t in side.split("+") if side != "0"] for side in sides)
        species |= {term[-1]: 1 for term in left + right}
        law = "*".join([f"k{j}", *("^".join(reversed(term)) for term in left)])
        arrow = " => ".join("" if side == "0" else side for side in sides)
        lines += [f"R{j}: {arrow}; {law}", f"k{j} = {rates[j] if rates else j + 2}"]
    return "\n".join([*lines, *(f"species {x} = 1" for x in species)])


def enzyme_cascade(layers):
    """Each layer's product is the kinase of the next, with all complexes."""
    return mass_action(
        ", ".join(
            f"S{i} + P{i - 1} <-> C{i}, C{i} -> P{i} + P{i - 1}, "
            f"P{i} + F{i} <-> D{i}, D{i} -> S{i} + F{i}"
            for i in range(1, layers + 1)
        )
    )


def saturated_cascade(layers, feedback):
    lines = ["V = 2; K = 3; W = 1"]
    for i in range(layers):
        kinase = f"P{i - 1}" if i else feedback.format(f"P{layers - 1}")
        lines += [
            f"S{i} => P{i}; V*({kinase})*S{i}/(K + S{i})",
            f"P{i} => S{i}; W*P{i}/(K + P{i})",
            f"S{i} = 1; P{i} = 1",
        ]
    return "\n".join(lines)
