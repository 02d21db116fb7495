"""Our Antimony loads in each version that we allow. No simulator is needed here."""

from pathlib import Path

import pytest

from sbml_wrdef1 import matrices, realize, verify

EDELSTEIN = Path(__file__).parents[4] / "models" / "edelstein.xml"
DESCRIBED = """model m(); unit substance = 1e-3 mole; unit time_unit = 60 second;
compartment V = 2; species X in V; => X; a; X => 2 X; V*b*X; X => ; V*c*X; y' = 0; y = 1;
a = 1/3; b = 1; c = 3; X = 1; X is "Ex"; X identity "urn:x"; X.sboTerm = 252;
seen := max(X, 1); end"""


@pytest.mark.slow
@pytest.mark.parametrize(
    ("source", "kind"),
    [
        (EDELSTEIN, "deficiency-one"),
        (DESCRIBED, "deficiency-zero"),
        ("x' = 1 - x^(4/3); x = 1", "deficiency-zero"),
    ],
)
def test_antimony_reads_what_we_write(source, kind):
    text = realize(source, kind=kind).to_antimony()
    assert verify(source, text)
    assert matrices(text).variables == matrices(source).variables
