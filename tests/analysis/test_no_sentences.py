"""The analysis returns data, and the exporter words it."""

import ast
import re
from pathlib import Path

from sbml_wrdef1 import analysis

THREE_WORDS = re.compile(r"\b[A-Za-z]{2,} [a-z]+ [a-z]{2,}\b")


def sentences(source):
    """The English in a module, other than docstrings and the names of failed checks."""
    nodes = list(ast.walk(ast.parse(source)))
    exempt = {node.value for node in nodes if isinstance(node, ast.Expr)}
    for node in nodes:
        if isinstance(node, ast.Call) and getattr(node.func, "id", "") == "require":
            exempt.update(node.args[1:])
    texts = (node.value for node in nodes if isinstance(node, ast.Constant) and node not in exempt)
    return [text for text in texts if isinstance(text, str) and THREE_WORDS.search(text)]


def test_a_sentence_is_noticed():
    assert sentences('"Not this one."\nraise E(f"{x} is too large.")') == [" is too large."]


def test_the_analysis_has_no_sentence():
    folder = Path(analysis.__file__).parent
    paths = set(folder.rglob("*.py")) - set(folder.glob("verifier/**/*.py"))
    assert paths
    found = {p.name: s for p in paths if (s := sentences(p.read_text(encoding="utf-8")))}
    assert not found
