"""The report of `analyze` fits on a screen, and says what it leaves out."""

from sbml_wrdef1 import analyze
from sbml_wrdef1.exporter.report.fitting import fitting
from sbml_wrdef1.exporter.report.text import Line

RING = "\n".join(f"X{i} <-> X{(i + 1) % 25}, {i + 1}, 2\nX{i}(0) = 1" for i in range(25))


def block(heading, rows):
    return [Line(heading, style="bold"), *[Line("row")] * (rows - 1)]


def test_sections_take_turns_and_a_long_block_is_passed_over():
    first = [block("a1", 3), block("a2", 3)]
    second = [block("b1", 30), block("b2", 2)]
    third = [block("c1", 3)]
    chosen = fitting([first, second, third], room=11)
    assert [lines[0].text for lines in chosen] == ["a1", "c1", "b2"]


def test_a_long_report_is_cut_to_60_lines_and_names_what_it_lacks():
    short, full = str(analyze(RING)).splitlines(), str(analyze(RING, full=True)).splitlines()
    assert len(short) <= 60 < len(full)
    assert short[:5] == full[:5]
    assert "Deficiency-zero realization" in full
    assert "Deficiency-zero realization" not in short
    assert "Deficiency-zero realization" in " ".join(short[-2:])
    assert "full=True" in " ".join(short[-2:])


def test_a_realization_of_high_deficiency_is_not_listed_by_default():
    model = "x' = 24 - 50*x + 35*x^2 - 10*x^3 + x^4 + x^5 - x^6 + x^7 - x^8; x = 1"
    assert analyze(model).weakly_reversible.realization.deficiency > 1
    assert "Linkage class" not in str(analyze(model))
    assert "Linkage class" in str(analyze(model, full=True))
