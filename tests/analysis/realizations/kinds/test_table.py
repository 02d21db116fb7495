from sbml_wrdef1.crn.kinds import FACTS
from sbml_wrdef1.crn.results import KINDS


def test_every_kind_has_its_row():
    assert tuple(FACTS) == KINDS
