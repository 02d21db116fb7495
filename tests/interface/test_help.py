"""`help()` is enough to use each public name, and the examples in it run."""

import doctest
import importlib
import inspect
import pkgutil
import re
import subprocess
import sys

import pytest

import sbml_wrdef1
from sbml_wrdef1.api.inputs import Options
from tests.interface.facts import MODELS, example_results, public_members

PUBLIC = {name: getattr(sbml_wrdef1, name) for name in sbml_wrdef1.__all__}
FUNCTIONS = [name for name, value in PUBLIC.items() if inspect.isfunction(value)]
CLASSES = [name for name, value in PUBLIC.items() if inspect.isclass(value)]
ERRORS = [name for name in CLASSES if issubclass(PUBLIC[name], Exception)]


def sections(value):
    """The text under each numpydoc heading."""
    _, *parts = re.split(r"^(\w[\w ]*)\n-{3,}\n", inspect.getdoc(value), flags=re.M)
    return dict(zip(parts[::2], parts[1::2], strict=True))


def described(section):
    """The names that have a type and, on the next line, a description."""
    entries = re.findall(r"^(\w[\w, ]*) : .+\n +\S", section, re.M)
    return [name for entry in entries for name in entry.split(", ")]


def parameters(function):
    return [name for name in inspect.signature(function).parameters if name != "options"]


@pytest.fixture(scope="module")
def results():
    pytest.importorskip("cdd")
    return example_results()


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_function_describes_its_parameters_result_and_errors(name):
    function = PUBLIC[name]
    found = sections(function)
    assert described(found["Parameters"]) == parameters(function)
    assert "{model}" not in function.__doc__
    assert found["Returns"].strip()
    assert set(re.findall(r"^\w+", found["Raises"], re.M)) <= set(ERRORS)
    assert f"{name}(" in found["Examples"]
    if "options" in inspect.signature(function).parameters:
        assert described(found["Other Parameters"]) == list(Options.__annotations__)


@pytest.mark.parametrize("name", [name for name in CLASSES if name not in ERRORS])
def test_a_result_class_describes_its_attributes_and_methods(name, results):
    result = results[PUBLIC[name]]
    members = {member: getattr(result, member) for member in public_members(result)}
    attributes = {member for member, value in members.items() if not inspect.ismethod(value)}
    assert set(described(sections(PUBLIC[name]).get("Attributes", ""))) == attributes
    for method in filter(inspect.ismethod, members.values()):
        assert method.__doc__, method
        assert described(sections(method).get("Parameters", "")) == parameters(method)


@pytest.mark.parametrize("name", ERRORS)
def test_an_error_says_when_it_is_raised(name):
    assert PUBLIC[name].__doc__


@pytest.mark.slow
def test_the_examples_in_all_docstrings(monkeypatch):
    pytest.importorskip("cdd")
    monkeypatch.chdir(MODELS.parent)
    names = [module.name for module in pkgutil.walk_packages(sbml_wrdef1.__path__, "sbml_wrdef1.")]
    modules = map(importlib.import_module, names)
    # An example may use the public names, but the module's own come first.
    runs = [doctest.testmod(module, globs=PUBLIC | vars(module)) for module in modules]
    assert sum(run.attempted for run in runs) >= len(FUNCTIONS)
    assert not any(run.failed for run in runs)


@pytest.mark.slow
def test_the_package_works_when_python_drops_docstrings():
    code = f"import sbml_wrdef1; sbml_wrdef1.analyze({str(MODELS / 'binding.xml')!r})"
    assert subprocess.run([sys.executable, "-B", "-OO", "-c", code]).returncode == 0
