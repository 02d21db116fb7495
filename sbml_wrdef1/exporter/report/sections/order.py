"""The sections of a report. To add one, write its module and give it a place in the list."""

from . import equations, model, obstacles, realizations, scope, steady_states, up_to

SECTIONS = (
    obstacles.SECTION,
    steady_states.SECTION,
    model.SECTION,
    realizations.SECTION,
    up_to.SECTION,
    equations.SECTION,
    scope.SECTION,
)
