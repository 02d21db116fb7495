import libsbml
import pytest
from flint import fmpq

from sbml_wrdef1.crn.model import Label, Quantity
from sbml_wrdef1.crn.sbml.contents import WrittenModel, WrittenReaction
from sbml_wrdef1.crn.sbml.mathml import MathML
from sbml_wrdef1.crn.sbml.writer import sbml_document

NAME = '<"A" & co>\n'
QUANTITIES = [
    Quantity("cell", "compartment", "constant", fmpq(2), dimensions=fmpq(3)),
    Quantity("A", "species", "variable", fmpq(1, 4), compartment="cell", label=Label(NAME)),
    Quantity("E", "species", "constant", fmpq(3), compartment="cell"),
    Quantity("k", "parameter", "variable", fmpq(1)),
]
DECAY = WrittenReaction("decay", (("A", fmpq(1, 3)),), (), ("times", "k", "E", "A"))
MODEL = WrittenModel({q.id: q for q in QUANTITIES}, {"k": ("minus", "k")}, [DECAY])


@pytest.mark.parametrize(("level", "version"), [(2, 4), (3, 1), (3, 2)])
def test_libsbml_reads_what_was_written_at_every_level(level, version):
    document = libsbml.readSBMLFromString(sbml_document(MODEL, level, version).decode())
    document.checkConsistency()
    assert document.getNumErrors(libsbml.LIBSBML_SEV_ERROR) == 0
    assert (document.getLevel(), document.getVersion()) == (level, version)
    model = document.getModel()
    assert model.getSpecies("A").getName() == NAME
    assert model.getSpecies("A").getInitialConcentration() == 0.25
    assert not model.getParameter("k").getConstant()
    reaction = model.getReaction("decay")
    assert [modifier.getSpecies() for modifier in reaction.getListOfModifiers()] == ["E"]
    third = reaction.getReactant(0).getStoichiometryMath() or model.getInitialAssignment("decay_A")
    assert libsbml.formulaToL3String(third.getMath()) == "1 / 3"


def test_a_long_number_stays_in_one_piece_only_verbatim():
    digits = "1." + "3" * 70
    number = fmpq(int(digits.replace(".", "")), 10**70)
    assert f"<cn>{digits}</cn>" in MathML(3, verbatim=True).math(number)
    assert "3" * 10 not in MathML(3).math(number)
