"""Plants one small fault at a time in some modules, and prints each that their tests let pass.

The tests run once to learn which lines they reach. Each mutant then runs in a forked process, with
the quickest of those tests. No file is changed.
"""

import argparse
import ast
import gc
import os
import signal
import sys
from collections import Counter, defaultdict
from collections.abc import Iterator
from copy import copy
from inspect import CO_OPTIMIZED
from itertools import accumulate
from pathlib import Path
from time import process_time
from types import CodeType, FrameType, FunctionType
from typing import Any

import pytest
from _pytest.runner import runtestprotocol

_OPERATORS: dict[type, type] = {
    ast.Lt: ast.LtE,
    ast.LtE: ast.Lt,
    ast.Gt: ast.GtE,
    ast.GtE: ast.Gt,
    ast.Eq: ast.NotEq,
    ast.NotEq: ast.Eq,
    ast.In: ast.NotIn,
    ast.NotIn: ast.In,
    ast.Add: ast.Sub,
    ast.Sub: ast.Add,
}
_FUNCTIONS = {"all": "any", "any": "all", "min": "max", "max": "min"}


def variants(node: ast.AST) -> Iterator[ast.AST]:
    """Yield the faulty forms of one node."""

    def changed(**fields: object) -> ast.AST:
        vars(variant := copy(node)).update(fields)
        return variant

    match node:
        case ast.Compare(ops=ops):
            for i, op in enumerate(ops):
                if type(op) in _OPERATORS:
                    yield changed(ops=[*ops[:i], _OPERATORS[type(op)](), *ops[i + 1 :]])
        case ast.BinOp(op=op) | ast.AugAssign(op=op) if type(op) in _OPERATORS:
            yield changed(op=_OPERATORS[type(op)]())
        case ast.BoolOp(values=values):
            for i in range(len(values)):
                rest = [*values[:i], *values[i + 1 :]]
                yield changed(values=rest) if rest[1:] else rest[0]
        case ast.UnaryOp(op=ast.Not() | ast.USub(), operand=operand):
            yield operand
        case ast.Call(func=ast.Name(id="require")):
            yield ast.Constant(None)
        case ast.Call(func=ast.Name(id=name)) if name in _FUNCTIONS:
            yield changed(func=ast.Name(_FUNCTIONS[name], ast.Load()))
        case ast.If(body=[ast.Raise() | ast.Return()]):
            yield changed(test=ast.Constant(False))


def mutations(node: ast.AST, in_function: bool = False) -> Iterator[tuple[int, str]]:
    """Plant each fault in turn, and yield its line and its description while it is in the tree."""
    if isinstance(node, ast.Call) and ast.unparse(node.func).endswith("spend"):
        return  # An estimate of work decides nothing.
    in_function |= isinstance(node, ast.FunctionDef | ast.Lambda)
    for field, value in ast.iter_fields(node):
        places = [(value, i) for i in range(len(value))] if isinstance(value, list) else []
        for holder, key in places or [(vars(node), field)]:
            if isinstance(child := holder[key], ast.expr | ast.stmt | ast.comprehension):
                for variant in variants(child) if in_function else ():
                    holder[key] = variant
                    old, new = (ast.unparse(n).split("\n")[0][:90] for n in (child, variant))
                    yield getattr(child, "lineno", 0), f"{old}  =>  {new}"
                    holder[key] = child
                yield from mutations(child, in_function)


def code_objects(code: CodeType) -> Iterator[CodeType]:
    """Yield the code of the functions and methods that importing the module creates."""
    for inner in code.co_consts:
        if isinstance(inner, CodeType):
            yield from [inner] if inner.co_flags & CO_OPTIMIZED else code_objects(inner)


def passes(test: pytest.Item) -> bool:
    return not any(report.failed for report in runtestprotocol(test, log=False))


class Mutation:
    """The plugin that takes the place of pytest's loop over the tests."""

    def __init__(self, modules: list[Path], seconds: float) -> None:
        self.paths, self.seconds = [str(path.resolve()) for path in modules], seconds
        self.reaching: dict[tuple[str, int], dict[pytest.Item, bool]] = defaultdict(dict)
        """The tests that reach each line, and whether an exception passes through it."""
        self.durations: dict[pytest.Item, float] = {}
        self.outcomes = Counter[str]()

    def pytest_runtestloop(self, session: pytest.Session) -> bool:
        for test in session.items:
            self.trace(test)
        functions = [f for f in gc.get_objects() if type(f) is FunctionType]
        gc.freeze()
        for path in self.paths:
            tree = ast.parse(Path(path).read_text())
            originals = list(code_objects(compile(tree, path, "exec")))
            own = [f for f in functions if f.__code__.co_filename == path]
            places = {f: originals.index(f.__code__) for f in own if f.__code__ in originals}
            for line, fault in mutations(tree):
                outcome = self.outcome(tree, path, line, places)
                self.outcomes[outcome] += 1
                if outcome != "killed":
                    print(f"{Path(path).name}:{line}: {outcome}: {fault}", flush=True)
        print(dict(self.outcomes))
        return True

    def trace(self, test: pytest.Item) -> None:
        def note(frame: FrameType, event: str, _: object) -> Any:
            if (path := frame.f_code.co_filename) in self.paths:
                tests = self.reaching[path, frame.f_lineno]
                tests[test] = tests.get(test) or event == "exception"
                return note
            return None

        start = process_time()
        sys.settrace(note)
        passed = passes(test)
        sys.settrace(None)
        self.durations[test] = process_time() - start
        if not passed:
            pytest.exit(f"{test.nodeid} fails without any mutation.")

    def outcome(self, tree: ast.Module, path: str, line: int, places: dict[Any, int]) -> str:
        raises = self.reaching[path, line]
        tests = sorted(raises, key=lambda test: (not raises[test], self.durations[test]))
        if not tests:
            return "not reached"
        if child := os.fork():
            return "killed" if os.waitpid(child, 0)[1] else "survived"
        try:
            mutated = list(code_objects(compile(ast.fix_missing_locations(tree), path, "exec")))
            for function, place in places.items():
                function.__code__ = mutated[place]
        except Exception as error:
            print(f"Could not plant the next fault: {error}", flush=True)
            os._exit(0)
        survived = False
        try:
            totals = accumulate(self.durations[test] for test in tests)
            for test, total in zip(tests, totals, strict=True):
                # A fault that makes a test run for ever is noticed too.
                signal.setitimer(signal.ITIMER_PROF, 1 + 3 * self.durations[test])
                if not (survived := passes(test)) or total > self.seconds:
                    break
        finally:
            os._exit(not survived)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(prog="scripts/mutate", description=__doc__)
    parser.add_argument("modules", nargs="+", type=Path)
    parser.add_argument("--tests", nargs="+", required=True, help="their test files or folders")
    parser.add_argument("--seconds", type=float, default=1, help="of tests for each mutant")
    arguments = parser.parse_args()
    options = ["-q", "-s", "--tb=no", "--assert=plain", "-m", "not slow", *arguments.tests]
    sys.exit(pytest.main(options, [Mutation(arguments.modules, arguments.seconds)]))
