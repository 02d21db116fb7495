import subprocess
import sys
from collections import Counter

import pytest

from sbml_wrdef1 import analyze, annotate
from sbml_wrdef1.analysis.questions import analyze_model
from sbml_wrdef1.api.inputs import read
from sbml_wrdef1.batch.row import COLUMNS
from sbml_wrdef1.exporter.report import whole_report as report
from sbml_wrdef1.exporter.report.sections.order import SECTIONS
from sbml_wrdef1.exporter.report.sections.section import Section
from sbml_wrdef1.exporter.report.text import Line
from tests.exporter.figures.networks.pictures import EDELSTEIN

MICHAELIS_MENTEN = "v: S => P; S/(1 + S)"


def test_a_new_section_appears_in_every_format(monkeypatch):
    section = Section(
        summary=lambda _: "At the top.",
        header=lambda _: [Line("Under the title.")],
        text=lambda _: [Line("In the body.")],
        json=lambda _: {"new": 1},
        note=lambda _: ["In the note."],
        cells=lambda _: {"new": 2},
    )
    monkeypatch.setattr(report, "SECTIONS", (*SECTIONS, section))
    result = analyze(EDELSTEIN, full=True)
    assert "\nUnder the title.\n\nSteady states\n" in str(result)
    assert str(result).index("\nAt the top.\n") < str(result).index("Under the title.")
    assert str(result).endswith("\n\nIn the body.")
    assert result.to_dict()["new"] == 1
    assert "<p>At the top.</p>" in result.to_html()
    assert b"<p>In the note.</p>" in annotate(EDELSTEIN)
    assert report.scan_cells(analyze_model(read(EDELSTEIN, {})))["new"] == 2


@pytest.mark.parametrize("model", [EDELSTEIN, MICHAELIS_MENTEN], ids=["polynomial", "obstacle"])
def test_no_section_overwrites_the_keys_or_cells_of_another(model):
    analysis = analyze_model(read(model, {}))
    keys = Counter(["schema", "model", "assumptions"])
    keys.update(key for section in SECTIONS for key in section.json(analysis))
    cells = Counter(column for section in SECTIONS for column in section.cells(analysis))
    assert set(keys.values()) == set(cells.values()) == {1}
    assert set(cells) <= set(COLUMNS)


def test_text_and_json_need_no_template_engine():
    script = (
        "import sys, sbml_wrdef1; report = sbml_wrdef1.analyze(sys.argv[1]);"
        "str(report), report.to_dict(); print('jinja2' in sys.modules)"
    )
    output = subprocess.check_output([sys.executable, "-c", script, "A -> B; A - B"], text=True)
    assert output.strip() == "False"
