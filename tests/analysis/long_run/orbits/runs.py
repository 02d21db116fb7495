"""The fate and the cycles of a model's text, without the other questions of `long-run`."""

from sbml_wrdef1.algebra.effort import Effort
from sbml_wrdef1.analysis.long_run.orbits.question import with_orbits
from sbml_wrdef1.analysis.steady_states.count_and_capacity import analyze_steady_states
from sbml_wrdef1.api.inputs import read
from sbml_wrdef1.crn.long_run import LongRunAnalysis

BRUSSELATOR = "x' = 1 - (b + 1)*x + x^2*y; y' = b*x - x^2*y; x = 1; y = 1"
CENTRE = "x' = 1.1*x - 0.4*x*y; y' = 0.1*x*y - 0.4*y; x = 4.2; y = 2.8"
LORENZ = "x' = 10*(y - x); y' = x*(28 - z) - y; z' = x*y - 8/3*z; x = 1; y = 1; z = 1"


def rings(rate, start, speed=1):
    """Circles round (3, 3) whose radius changes by `rate` of itself. The rate reads r = radius²."""
    return (
        f"x' = (x - 3)*g - {speed}*(y - 3); y' = (y - 3)*g + {speed}*(x - 3); g := {rate}\n"
        f"r := (x - 3)^2 + (y - 3)^2; x = {3 + start}; y = 3"
    )


def orbits_of(source, level="thorough", factor=1.0, **options):
    model = read(source, options)
    states = analyze_steady_states(model, "brief", Effort(), capacity=False)
    return with_orbits(LongRunAnalysis(model, states, level), Effort(factor=factor)).orbits


def fate_of(source, **options):
    return orbits_of(source, **options).fate
