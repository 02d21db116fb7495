"""In Python, advice names arguments. The command and the JSON name options."""

import ast
import inspect
import pickle
import re
from functools import partial
from pathlib import Path

import pytest

import sbml_wrdef1
from sbml_wrdef1 import UnsupportedError, analyze, realize
from sbml_wrdef1.api.inputs import Options
from sbml_wrdef1.crn.spelling import in_python, joined, spelled

PULSED = "J: A -> B; A - B; at time > 1: A = 2; A = 1; B = 0"


@pytest.mark.parametrize(
    ("marked", "python"),
    [
        ("add `--ignore-events`.", "add ignore_events=True."),
        ("add `--set k1=VALUE`.", 'add values={"k1": VALUE}.'),
        ("`--set` gives k two values.", "values={...} gives k two values."),
        ("add `--freeze-time T`.", "add freeze_time=T."),
        ("Allow more with `--time-limit`.", "Allow more with `time_limit`."),
        ("as in `--vary k=LO:HI`.", 'as in vary="k=LO:HI".'),
        ("use `--as sparse --up-to scaling,time`.", 'use kind="sparse", up_to="scaling,time".'),
        (
            "run: `sbml-wrdef1 realize MODEL --reduce --up-to time -o OUT.xml`",
            'run: realize(model, reduce=True, up_to="time", output="OUT.xml")',
        ),
        ("run: `sbml-wrdef1 steady-states MODEL`", "run: steady_states(model)"),
    ],
)
def test_advice_has_both_spellings(marked, python):
    message = pickle.loads(pickle.dumps("<" + spelled(marked) + ">"))
    assert message == f"<{marked.replace('`', '')}>"
    assert in_python(message) == f"<{python}>"


def test_a_name_that_looks_like_an_option_stays():
    report = analyze('model m\nJ: A -> B; A; A = 1; B = 0\nend\nm is "run with --reduce"')
    assert "run with --reduce" in str(report)
    assert "run with --reduce" in report._repr_html_()


def test_every_option_in_a_message_has_both_spellings():
    package = Path(sbml_wrdef1.__file__).parent
    marked, bare = [], []
    for path in set(package.rglob("*.py")) - set(package.glob("cli/*.py")):
        nodes = list(ast.walk(ast.parse(path.read_text(encoding="utf-8"))))
        exempt = {node.value for node in nodes if isinstance(node, ast.Expr)}
        for node in nodes:
            if isinstance(node, ast.Call) and getattr(node.func, "id", "") == "spelled":
                exempt.add(node.args[0])
                marked.append(ast.literal_eval(node.args[0]))  # No text of a model gets in.
            elif isinstance(node, ast.Constant) and node not in exempt:
                text = str(node.value).partition("pip install")[0]
                bare += re.findall(r"(?<=[ (])--[a-z][a-z-]+\b(?!.* in Python)", text)
    functions = filter(inspect.isfunction, map(partial(getattr, sbml_wrdef1), sbml_wrdef1.__all__))
    types = {p: hint for f in [*functions, Options] for p, hint in f.__annotations__.items()}
    advice = in_python(joined(" ", map(spelled, marked)))
    switches = set(re.findall(r"(\w+)=(?:True|False)", advice))
    others = set(re.findall(r"(\w+)=(?!True|False)", advice) + re.findall(r"`(\w+)`", advice))
    assert "ignore_events" in switches
    assert all(types[name] is bool for name in switches)
    assert all(types[name] is not bool for name in others)
    assert not bare


def test_a_report_speaks_python_and_its_json_does_not():
    report = analyze(PULSED)
    for shown in str(report), report._repr_html_(), repr(report.deficiency_one):
        assert "--ignore-events" not in shown
    assert "ignore_events=True" in str(report)
    assert "ignore_events=True" in report._repr_html_()
    assert "--ignore-events" in report.to_dict()["dynamics"]["obstacles"][0]["message"]
    assert report.obstacles[0].option == "--ignore-events"


def test_an_error_speaks_python():
    with pytest.raises(UnsupportedError, match="add ignore_events=True") as caught:
        realize(PULSED)
    assert "add --ignore-events" in pickle.loads(pickle.dumps(caught.value))._message
