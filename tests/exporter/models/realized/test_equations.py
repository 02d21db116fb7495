"""Every format reads back to exactly the source's Y_s and W, however the source is built."""

import libsbml
import pytest
from flint import fmpq

from sbml_wrdef1.crn.errors import UnsupportedError

from .tools import WRITERS, in_copasi, in_roadrunner, parsed, read, realize, same_course, sbml

BINDING = "A + B -> C; V*k1*A*B - k2*C; => A; k3; 2 A => B; k3*A^2; k1=0.7; k2=1.3; k3=0.2;"
START = "A=1; B=2; C=0.5;"
SOURCES = {
    "one compartment": f"compartment V=0.3; species A in V, B in V, C in V; {BINDING}{START}",
    "two compartments": f"compartment V=0.3, U=7; species A in V, B in U, C in U; {BINDING}{START}",
    "amounts": f"compartment V=3; substanceOnly species A in V, B in V, C in V; {BINDING}{START}",
    "mixed": "compartment V=3, U=7; substanceOnly species A in V; species B in V, C in U;"
    f"{BINDING}{START}",
    "size by rule": "compartment V; V := 2*r + 1; r=0.15; species A in V, B in V, C in V;"
    f"{BINDING}{START}",
    "size by assignment": "compartment V = r/3; r=2; species A in V, B in V;"
    f"substanceOnly species C in V; {BINDING}{START}",
    "rate rules": "compartment V=3; species $A in V; A' = k - A*p; p' = A - p^2; k=2; A=1; p=3",
    "half orders": "compartment V=3; species A in V, B in V; A => B; V*k*A^1.5*B; B => A; k*B^0.5;"
    "k=0.2; A=1; B=2",
    "a third order": "compartment V=2; species A in V; A => ; k*A^(4/3); => A; k; k=0.2; A=1",
    "a variable that never changes": "x' = 1 - x; y' = 0; x=2; y=3",
    "our own names taken": "species LC1_R1, k_LC1_R1; LC1_R1 -> k_LC1_R1; LC1_R1 - 2*k_LC1_R1;"
    "unit_compartment' = linkage_class_1 - unit_compartment; linkage_class_1 = 2;"
    "LC1_R1=1; k_LC1_R1=2; unit_compartment=0",
    "long numbers": "x' = (1 + 1/7^400)*(1/3) - k^9*x^2; k=1.23456789; x=1",
}


@pytest.mark.parametrize("numeric", [False, True])
@pytest.mark.parametrize("format", WRITERS)
@pytest.mark.parametrize("case", SOURCES)
def test_the_equations_and_the_time_course_are_the_sources(case, format, numeric):
    source = sbml(SOURCES[case])
    written = realize(source, format=format, numeric=numeric)
    ids = read(source).system.variables
    assert same_course(in_roadrunner(source, ids), in_roadrunner(written, ids))


@pytest.mark.parametrize("case", SOURCES)
def test_copasi_gives_the_sources_time_course(case):
    source = sbml(SOURCES[case])
    ids = read(source).system.variables
    assert same_course(in_copasi(source, ids), in_copasi(realize(source), ids))


def edited(text, edit):
    document = parsed(sbml(text))
    edit(document.getModel())
    return libsbml.writeSBMLToString(document).encode()


@pytest.mark.parametrize("format", WRITERS)
def test_a_conversion_factor_is_applied_once(format):
    source = edited(
        "A -> B; 2*A - B; const c = 3; A=1; B=0",
        lambda m: m.getSpecies("B").setConversionFactor("c"),
    )
    written = realize(source, format=format)
    assert b"conversionFactor" not in written
    assert same_course(in_roadrunner(source, "AB"), in_roadrunner(written, "AB"))


@pytest.mark.parametrize(("size", "rate"), [("", -1), ("= 4", fmpq(-1, 16))])
@pytest.mark.parametrize("format", WRITERS)
def test_species_in_a_point_are_amounts_unless_it_has_a_size(format, size, rate):
    source = edited(
        f"compartment P {size}; species A in P; A => ; A^2; => A; 3; A = 2/P",
        lambda m: m.getCompartment("P").setSpatialDimensions(0),
    )
    assert read(realize(source, format=format)).system.net_vectors[(("A", 2),)] == {"A": rate}


@pytest.mark.parametrize("numeric", [False, True])
@pytest.mark.parametrize("format", WRITERS)
@pytest.mark.parametrize(
    "text",
    [
        "compartment V; substanceOnly species A in V, B in V; A -> B; k*A^2 - B",
        "compartment V; species A in V; => A; k",
        "compartment V = 2; species A in V, B in V; A -> B; k*A^2 - B",
    ],
)
def test_sizes_and_initial_values_may_be_missing(text, format, numeric):
    written = realize(sbml(f"{text}; k = 2"), format=format, numeric=numeric)
    assert read(written).quantities["A"].value is None


@pytest.mark.parametrize("numeric", [False, True])
@pytest.mark.parametrize("format", WRITERS)
def test_values_that_are_no_decimals_stay_exact(format, numeric):
    values = {"k1": fmpq(1, 3), "V": fmpq(2, 7), "A": fmpq(10**30 + 1, 3 * 10**30)}
    written = realize(sbml(SOURCES["mixed"]), format=format, numeric=numeric, values=values)
    assert in_roadrunner(written, ["V", "A"])[0] == pytest.approx([2 / 7, 1 / 3], rel=1e-14)


@pytest.mark.parametrize("format", WRITERS)
def test_what_reduce_drops_is_gone_with_the_rules_that_read_it(format):
    source = sbml(
        "A -> B; k*A - B; B => B + W; B; total := A + W; double := 2*total; kept := A + B;"
        "k = W/2; W = 6; A = 1; B = W + 1"
    )
    written = realize(source, "deficiency-zero", format=format, reduce=True)
    assert not {"W", "total", "double"} & read(written).quantities.keys()
    ids = ["A", "B", "kept"]
    assert same_course(in_roadrunner(source, ids), in_roadrunner(written, ids))


@pytest.mark.parametrize("format", WRITERS)
def test_a_growing_compartment_becomes_a_species(format):
    source = sbml(
        "compartment V = 2; V' = A - V; substanceOnly species A in V; species $S in V;"
        "A => ; A^2; => A; V; seen := S; A = 3*V; S = 5"
    )
    ids = ["V", "A", "S", "seen"]
    assert same_course(
        in_roadrunner(source, ids), in_roadrunner(realize(source, format=format), ids)
    )


@pytest.mark.parametrize("format", WRITERS)
def test_a_negative_stoichiometry_is_refused(format):
    with pytest.raises(UnsupportedError, match=r"x\^\(-1\) has a negative exponent"):
        realize(sbml("x' = 1/x - x; x = 1"), "deficiency-zero", format=format)


@pytest.mark.parametrize("format", WRITERS)
@pytest.mark.parametrize(
    "rule",
    [
        "max(A, B, 0.4) + min(A, B, time) + max(A)",
        "rem(7*A - 5, 0.9) + quotient(5 - 9*B, 0.7) + rem(9*A, -2)",
        "piecewise(1, implies(A > 0.5, time > 1), 2)",
        "piecewise(1, A > 0 || (time > 1 && B > 5), 2) + ((A > 0 || B > 9) && A > 9)",
        "rateOf(A) + 2*rateOf(B) + rateOf(k) + 1",
        "(A > 0.5) + piecewise(3, floor(time), 4) + above(A, B)",
        "log(2, A) + root(3, A) - (A - B) + (-A)^2 - A^2 + 2^-A + A/(B + 1)/(k*2) + avogadro/1e23",
    ],
)
def test_kept_rules_compute_the_same(rule, format):
    source = sbml(
        "function above(a, b) a > b end; compartment V = 3; species A in V, B in V;"
        f"A -> B; k*A - B; k = 4; A = 1; B = 0.1; seen := {rule}"
    )
    written = realize(source, "deficiency-zero", format=format)
    assert same_course(in_roadrunner(source, ["seen"]), in_roadrunner(written, ["seen"]))
