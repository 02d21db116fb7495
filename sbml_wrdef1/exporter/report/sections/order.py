"""The sections of a report. To add one, write its module and give it a place in the list."""

from . import (
    equations,
    long_run,
    model,
    obstacles,
    realizations,
    scope,
    steady_states,
    translation,
    up_to,
)

SECTIONS = (
    long_run.FATE,
    obstacles.SECTION,
    steady_states.SECTION,
    long_run.SECTION,
    model.SECTION,
    realizations.SECTION,
    up_to.SECTION,
    translation.SECTION,
    equations.SECTION,
    scope.SECTION,
)
