"""The public interface as a list of one-line facts, and the stored list of every release.

Before a release, run `python -m tests.interface.facts`. It adds the new facts to released.json
under the current version. It never removes one, and it refuses if a released one is broken.
"""

import dataclasses
import inspect
import json
import os
import re
import sys
import tempfile
from contextlib import chdir
from pathlib import Path
from typing import get_args

import click

import sbml_wrdef1
from sbml_wrdef1.cli.running import commands

RELEASED = Path(__file__).with_name("released.json")
MODELS = Path(__file__).parents[2] / "models"
SCHLOEGL, EXTRA, TWO_WAYS, NET_DECAY, RUNAWAY = (
    str(MODELS / f"{name}.xml")
    for name in ("schloegl", "extra-complex", "two-ways", "net-decay", "runaway")
)
EDELSTEIN = str(MODELS / "edelstein.xml")
SATURATING = "x' = 1 - x/(1 + x); x = 1; at (time > 1): x = 2"
BRUSSELATOR = "x' = 1 - (b + 1)*x + x^2*y; y' = b*x - x^2*y; b = 3; x = 1; y = 1"
EPIDEMIC = "S' = m - b*S*I - m*S; I' = b*S*I - g*I; m = 1; b = 3; g = 1; S = 1; I = 0.1"
CUBIC = "x' = 1 - x + x^2 - x^3"

# Together these reach every optional JSON key. A new key or command needs an example here.
JSON_EXAMPLES = [
    ["analyze", TWO_WAYS, "--all"],
    ["analyze", EXTRA, "--all"],
    ["analyze", NET_DECAY, "--all"],
    ["analyze", str(MODELS / "binding.xml"), "--all"],
    ["analyze", SATURATING],
    ["analyze", SATURATING, "--ignore-events"],
    ["analyze", "x' = x; y' = y"],
    ["analyze", "x' = y - x^2; y' = y + x - y^2"],
    ["analyze", "x' = x - x*y; y' = x - x*y"],
    ["analyze", "x' = 1 - x + x^2 - x^3 + x^4 - x^5"],
    ["analyze", "x' = y - x^2*y^2; y' = 1 - y^2"],
    ["analyze", "x' = y^2 - x^2*y^2 - x^2 + x*y; y' = x + x^2 - x*y"],
    ["realize", EXTRA, "-o", "out.xml"],
    ["realize", NET_DECAY, "-o", "out.xml", "--set", "k2=13"],
    ["realize", CUBIC, "-o", "out.xml", "--as", "sparse"],
    ["realize", "x' = 2 - x^2", "-o", "out.xml", "--as", "complex-balanced"],
    ["analyze", "A -> B, 2 B -> 2 A"],
    [
        "realize",
        "x' = 1 - 2*x/(1 + x)",
        "-o",
        "out.xml",
        "--as",
        "deficiency-zero",
        "--up-to",
        "time",
    ],
    ["steady-states", EDELSTEIN, "--vary", "k1"],
    ["steady-states", EDELSTEIN, "--set", "B=1", "--set", "C=1"],
    ["steady-states", SATURATING],
    ["steady-states", "x' = -x; x = 1"],
    ["steady-states", EDELSTEIN, "--formulas"],
    ["steady-states", BRUSSELATOR, "--vary", "b=1:3", "--cycles"],
    ["steady-states", EDELSTEIN, "--vary", "k1", "--vary", "k6"],
    ["long-run", BRUSSELATOR],
    ["long-run", EPIDEMIC],
    ["realize", EPIDEMIC, "-o", "out.xml", "--as", "deficiency-zero", "--up-to", "translation"],
    ["matrices", NET_DECAY, "--set", "k2=13"],
    ["cone", NET_DECAY, "--set", "k2=13"],
    ["verify", SCHLOEGL, EXTRA],
]

SPECIAL_METHODS = ("__bool__", "__str__", "__iter__", "__len__", "_repr_html_", "_repr_svg_")
REQUIRES = " requires only: "


def example_results():
    """An object of each result class, since some attributes exist only on objects."""
    report = sbml_wrdef1.analyze(SCHLOEGL)
    cone = sbml_wrdef1.cone(SCHLOEGL)
    comparison = sbml_wrdef1.verify(SCHLOEGL, RUNAWAY)
    states = sbml_wrdef1.steady_states(EDELSTEIN, vary="k1", formulas=True)
    clock, epidemic = sbml_wrdef1.long_run(BRUSSELATOR), sbml_wrdef1.long_run(EPIDEMIC)
    results = [
        clock,
        clock.fate,
        clock.cycles[0],
        clock.limit_cycle,
        clock.limit_cycle.witness,
        clock.limit_cycle.hopf_point,
        epidemic.persistent,
        epidemic.siphons[0],
        epidemic.thresholds[0],
        sbml_wrdef1.steady_states(EDELSTEIN, vary=["k1", "k6"]).plane,
        states.parametrization,
        states,
        states.count,
        states.states[0],
        states.conservation_laws[0],
        states.capacity,
        states.capacity.witness,
        states.diagram,
        report,
        report.network,
        report.network.reactions[0],
        report.deficiency_one,
        report.deficiency_one.realization,
        report.deficiency_zero.reason,
        sbml_wrdef1.analyze(SATURATING).obstacles[0],
        sbml_wrdef1.matrices(SCHLOEGL),
        cone,
        cone.rays[0],
        comparison,
        comparison.differences[0],
        sbml_wrdef1.draw(SCHLOEGL),
        sbml_wrdef1.read_annotation(sbml_wrdef1.annotate(SCHLOEGL)),
    ]
    return {type(result): result for result in results}


def public_members(result):
    return [name for name in dir(result) if not name.startswith("_")]


def signature_facts(name, function):
    required = []
    for position, p in enumerate(inspect.signature(function).parameters.values()):
        if p.kind is p.VAR_KEYWORD:
            for options in get_args(p.annotation):
                yield from (f"{name} takes keyword {key}" for key in options.__annotations__)
            continue
        if p.kind is not p.KEYWORD_ONLY:
            yield f"{name} takes at position {position}: {p.name}"
        if p.kind in (p.KEYWORD_ONLY, p.POSITIONAL_OR_KEYWORD):
            yield f"{name} takes keyword {p.name}"
        if p.default is not p.empty:
            yield f"{name} has default {p.name}={p.default!r}"
        elif p.kind is not p.VAR_POSITIONAL:
            required.append(p.name)
    yield name + REQUIRES + " ".join(required)


def class_facts(name, cls, results):
    for base in cls.__mro__[1:-1]:
        if base.__name__ in sbml_wrdef1.__all__ or base.__module__ == "builtins":
            yield f"{name} derives from {base.__name__}"
    if issubclass(cls, Exception):
        yield f"{name} has exit status {cls.exit_status}"
        return
    assert cls in results, f"Add an object of the class {name} to example_results."
    for member in public_members(results[cls]):
        value = getattr(results[cls], member)
        if inspect.ismethod(value):
            yield from signature_facts(f"{name}.{member}()", value)
        else:
            yield f"{name} has attribute {member}"
    for method in SPECIAL_METHODS:
        if getattr(cls, method, None) is not getattr(object, method, None):
            yield f"{name} defines {method}"
    # Only a class of plain public fields can be built by its users.
    if dataclasses.is_dataclass(cls) and not any(f.name[0] == "_" for f in dataclasses.fields(cls)):
        yield from signature_facts(f"{name}()", cls)


def python_facts():
    results = example_results()
    for name in sbml_wrdef1.__all__:
        value = getattr(sbml_wrdef1, name)
        yield f"{name} is exported"
        if inspect.isclass(value):
            yield from class_facts(name, value, results)
        elif callable(value):
            yield from signature_facts(f"{name}()", value)


def command_facts(name, command):
    context = click.Context(command, **commands.context_settings)
    arguments = [p for p in command.params if isinstance(p, click.Argument)]
    for position, argument in enumerate(arguments):
        yield f"{name} takes argument {position}"
        if argument.nargs == -1:
            yield f"{name} takes argument {position} many times"
    required = [str(position) for position, a in enumerate(arguments) if a.required]
    for option in command.get_params(context):
        if option in arguments:
            continue
        for flag in option.opts:
            yield f"{name} {flag} takes {'no value' if option.is_flag else 'a value'}"
        flag = max(option.opts, key=len)
        for choice in getattr(option.type, "choices", ()):
            yield f"{name} {flag} takes {choice}"
        if option.multiple:
            yield f"{name} {flag} may be repeated"
        if isinstance(option.default, str | int | float) and not option.is_flag:
            yield f"{name} {flag} has default {option.default}"
        if option.required:
            required.append(flag)
    yield name + REQUIRES + " ".join(required)


def printed_json(arguments):
    """Run a command in this process. It writes to the file descriptor, not to `sys.stdout`."""
    with tempfile.TemporaryDirectory() as folder, chdir(folder), tempfile.TemporaryFile() as output:
        stdout = os.dup(1)
        os.dup2(output.fileno(), 1)
        try:
            commands.main([*arguments, "--json"], standalone_mode=False)
        except SystemExit as end:
            assert end.code in (0, 1)
        finally:
            os.dup2(stdout, 1)
            os.close(stdout)
        output.seek(0)
        return json.load(output)


def is_by_species(path, value):
    """Whether an object is a complex or a vector, whose keys are the model's ids and not ours."""
    if path.endswith(
        (".amounts", ".concentrations", ".values", ".fluxes", ".ranges", ".parameters")
    ):
        return True
    return all(isinstance(v, str) and re.fullmatch(r"-?\d+(/\d+)?", v) for v in value.values())


def json_facts(path, value):
    """Each key's path and type. A null says only that the key is there."""
    if isinstance(value, dict):
        yield f"{path} is an object"
        for key, item in () if is_by_species(path, value) else value.items():
            of_a_reason = key == "witness" and item and "kind" in value
            inner = f"witness of {value['kind']}" if of_a_reason else f"{path}.{key}"
            yield f"{path}.{key} is present"
            yield from json_facts(inner, item)
    elif isinstance(value, list):
        yield f"{path} is a list"
        for item in value:
            yield from json_facts(f"{path}[]", item)
    elif value is not None:
        yield f"{path} is a {({str: 'string', bool: 'boolean'}).get(type(value), 'number')}"


def current_facts():
    facts = [*python_facts(), *command_facts("sbml-wrdef1", commands)]
    context = click.Context(commands)
    for name in commands.list_commands(context):
        command = commands.get_command(context, name)
        facts += command_facts(f"sbml-wrdef1 {name}", command)
        if any("--json" in option.opts for option in command.params):
            examples = [example for example in JSON_EXAMPLES if example[0] == name]
            assert examples, f"Add an example of {name} --json to JSON_EXAMPLES."
            for example in examples:
                facts += json_facts(f"{name} --json ", printed_json(example))
    table = sbml_wrdef1.scan(SCHLOEGL, jobs=1, steady_states=True)
    for position, (column, dtype) in enumerate(table.dtypes.items()):
        facts += [f"scan column {column} is {dtype}", f"scan column {column} is number {position}"]
    return set(facts)


def released_facts():
    return {fact for facts in json.loads(RELEASED.read_text()).values() for fact in facts}


def broken(released, current):
    """The released facts that no longer hold. A caller may be required to give less, never more."""
    required = {
        name: set(names.split())
        for name, found, names in (fact.partition(REQUIRES) for fact in current)
        if found
    }

    def holds(fact):
        name, found, names = fact.partition(REQUIRES)
        if found:
            return name in required and required[name] <= set(names.split())
        return fact in current

    return sorted(fact for fact in released if not holds(fact))


def record(path, version, current):
    """Add the facts that no release has yet under this version, and return how many."""
    releases = json.loads(path.read_text()) if path.exists() else {}
    released = {fact for facts in releases.values() for fact in facts}
    if lost := broken(released, current):
        sys.exit("\n".join(["Nothing was recorded, as these no longer hold:", *lost]))
    if new := sorted(current - released):
        releases[version] = releases.get(version, []) + new
        path.write_text(json.dumps(releases, indent=1) + "\n")
    return len(new)


if __name__ == "__main__":
    added = record(RELEASED, sbml_wrdef1.__version__, current_facts())
    print(f"Recorded {added} new facts for {sbml_wrdef1.__version__}.")
