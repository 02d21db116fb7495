from fractions import Fraction as F

import numpy as np
import pandas as pd
import pytest
import sympy

from sbml_wrdef1.crn.errors import InputError
from sbml_wrdef1.importer.options import Options
from sbml_wrdef1.importer.reading import build_model
from sbml_wrdef1.importer.sympy_and_matrices import declare_matrices, declare_sympy
from tests.importer.reading.tools import equation, kinds

x, y, k, t = sympy.symbols("x y k t")
f = sympy.Function("f")


def from_sympy(equations, options=None):
    return build_model(declare_sympy(equations), options or Options())


def from_matrices(*matrices, **names):
    return build_model(declare_matrices(*matrices, **names), Options())


def test_right_hand_sides_by_symbol_or_name():
    model = from_sympy({x: k * (x - 1) ** 2 - 0.1 * y, "y": 3}, Options(values={"k": "1/3"}))
    assert equation(model, "x") == {"1": F(1, 3), "x": F(-2, 3), "x^2": F(1, 3), "y": F(-1, 10)}
    assert equation(model, "y") == {"1": 3}
    assert model.reactions == ()
    assert (model.quantities["x"].kind, model.quantities["x"].role) == ("species", "variable")
    assert model.quantities[model.quantities["x"].compartment].value == 1


def test_equations_for_derivatives():
    model = from_sympy([sympy.Eq(f(t).diff(t), sympy.sqrt(f(t)) - f(t) / 3)])
    assert equation(model, "f") == {"f^0.5": 1, "f": F(-1, 3)}


def test_obstacles_are_those_of_any_model():
    assert kinds(from_sympy({x: x**k})) == ["missing-value"]
    assert kinds(from_sympy({x: sympy.Piecewise((x, x > 1), (0, True))})) == ["non-polynomial"]
    assert kinds(from_sympy([sympy.Eq(f(t).diff(t), t)])) == ["time"]


@pytest.mark.parametrize(
    ("equations", "message"),
    [
        ({}, "no equations"),
        ({x: "__import__('os')"}, "is text"),
        ({sympy.Symbol("α"): 1}, "cannot be an SBML id"),
        ({x: sympy.Symbol("k_{1}")}, "cannot be an SBML id"),
        ({x: 1, "x": 2}, "two equations"),
        ({x: sympy.I * x}, "cannot express"),
        ({x: sympy.oo}, "not a finite number"),
        ({x: f(x)}, "not a variable with an equation"),
        ({x + 1: 1}, "not a variable"),
        ([x - x**2], "not an equation"),
        ([sympy.Eq(f(t).diff(t, 2), 1)], "first derivative"),
    ],
)
def test_what_is_no_system_is_refused(equations, message):
    with pytest.raises(InputError, match=message):
        from_sympy(equations)


@pytest.mark.parametrize("matrix", [list, np.array, sympy.Matrix, pd.DataFrame])
def test_matrices_of_any_library(matrix):
    model = from_matrices(
        matrix([[1, 0, 1, 2], [0, 0.5, 0, 2]]), matrix([[1, 0.1, 2, 0], [1, 0, -1, 0]])
    )
    assert equation(model, "x1") == {"x1": 3, "x2^0.5": F(1, 10)}
    assert equation(model, "x2") == {}
    assert len(model.system.net_vectors) == 2


def test_a_data_frame_names_and_orders_the_variables():
    Y = pd.DataFrame([[1], [0]], index=["A", "B"])
    model = from_matrices(Y, pd.DataFrame([["1/3"], [-1]], index=["B", "A"]))
    assert (equation(model, "A"), equation(model, "B")) == ({"A": -1}, {"A": F(1, 3)})


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (([[1, 2]], [[1], [2]]), "Y is 1 by 2 and W is 2 by 1"),
        (([[1, 2], [1]], [[1, 2], [1, 2]]), "differ in length"),
        (([1, 2], [1, 2]), "not a matrix"),
        (([[1]], [[float("nan")]]), r"W\[0\]\[0\]"),
        (([[1]], [[1]], ["a", "b"]), "2 names for 1 row"),
        (([[1], [1]], [[1], [1]], ["a", "a"]), "same name"),
    ],
)
def test_matrices_that_do_not_fit_are_refused(arguments, message):
    with pytest.raises(InputError, match=message):
        from_matrices(*arguments)
