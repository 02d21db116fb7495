"""XPPAUT's files. Each expected value is what XPPAUT 6.11b computes."""

import gzip
import random

import libsbml
import pytest
import roadrunner

from sbml_wrdef1 import annotate, steady_states
from sbml_wrdef1.api.inputs import read
from sbml_wrdef1.crn.errors import Error, InputError, LimitError
from tests.importer.formats.samples import CASES, archive
from tests.importer.reading.tools import equation, kinds


def ode(text, **options):
    return read(f"{text}\ndone\n", options)


def slopes(model):
    """The right-hand sides at the initial values, which must be linear."""
    starts = {"1": 1} | {x: float(model.quantities[x].value) for x in model.system.variables}
    return [
        sum(float(n) * starts[y] for y, n in equation(model, x).items())
        for x in model.system.variables
    ]


def test_the_toggle_switch_has_its_three_states():
    states = steady_states(CASES / "toggle.ode").states
    found = sorted((s.amounts["u"], s.amounts["v"], s.stable) for s in states)
    expected = [(0.5, 2, True), (1.114747, 1.114747, False), (2, 0.5, True)]
    assert found == [pytest.approx(state) for state in expected]


VALUES = {
    "2^3^2": 64,
    "2**3**2": 64,
    "-2^2": -4,
    "6/2*3": 9,
    "1/2^2": 0.25,
    "1.e+1": 10,
    "1<2+3": 4,
    "2*3<4": 2,
    "3>2^2": 1,
    "-1<0": 0,
    "(-1)<0": 1,
    "3>2>1": 0,
    "2>=2": 1,
    "1|0&0": 1,
    "1&2+3": 4,
    "1|1*0": 1,
    "2+1|0": 1,
    "1<2&3<4": 1,
    "not(2)+3": 3,
    "mod(-7,2)": 1,
    "mod(7,-2)": 1,
    "mod(-7,-2)": -3,
    "mod(7.5,2)": 1.5,
    "flr(-1.5)": -2,
    "heav(0)": 1,
    "sign(0)": 0,
    "sign(-2)": -1,
    "log(10)": 2.3025851,
    "log10(100)": 2,
    "atan2(1,-1)": 2.3561945,
    "Pi": 3.1415927,
    "exp (1)": 2.7182818,
    "MAX(1,A)": 2,
    "if(a)then(3)else(4)+1": 4,
    "if(a>1)then(3)else(4)*2": 6,
    "sum(1,3)of(i'^2)": 14,
}


@pytest.mark.parametrize("formula", VALUES)
def test_a_formula_has_xppaut_s_value(formula):
    assert slopes(ode(f"par a=2\nx'={formula}\ny'=1"))[0] == pytest.approx(VALUES[formula])


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("par a=2 b=3\nx'=a*b", [6]),
        ("par a,b=3 # c=4\nx'=a+b", [3]),
        ("PARAMETERS A=2\nDX/DT=a*x\nX(0)=5", [10]),
        ("x'=x\ninit x=7\nx(0)=3", [3]),
        ("#done by hand\ndx / dt = x+1", [1]),
        ("num a=2\n!b=a*3\nx'=b", [6]),
        ("!b=x+1\nx'=b\ni x=2", [3]),
        ("p = 2\nd=3\nx'=p*d", [6]),
        ("f(a,b)=a*b+c+x\npar c=2,a=7\nx'=f(2,3)\ninit x=1", [9]),
        ("g(x)=f(x)+1\nf(t)=2*t+x\nx'=g(3)\ninit x=1", [8]),
        ("u=3\nx'=u\naux u=u\naux x=3\naux P.E.=ran(1)", [3]),
        ("x'=gamma*time\npar gamma=2,time=3", [6]),
        ("x'=2\\\n+3\n% a remark\n\" {a=1} a note\nd\ny'=3", [5]),
        ("x[1..2]'=[j*2]+a[j]*x[j]\npar a[1..2]=4\ninit x[1..2]=3", [14, 16]),
        ("%[1..2]\nx[j]'=[j]\ny[j]'=x[j]\ninit x[j]=4\n%", [1, 4, 2, 4]),
        ("x[0..1]'=sum(0,1)of((i'+[j])*shift(x0,i'))\ninit x0=3,x1=5", [5, 13]),
    ],
)
def test_statements_mean_what_they_do_in_xppaut(text, expected):
    assert slopes(ode(text)) == expected


@pytest.mark.parametrize(
    ("text", "slope", "note"),
    [
        ("par a=1/2\nx'=a", 1, "a=1/2 as 1"),
        ("par a=2\nx'=1+x\nx(0)=a", 1, "x(0)=a as 0"),
        ("x'=if(1>2+3)then(4)else(5)", 4, "(a < b) + c, and so on. See line 1"),
        ("x'=t\n@ t0=3", 3, "starts at time 3"),
        ("x'=u\nu=v\nv=2+1", 3, "above its definition, and we do not: v"),
    ],
)
def test_what_xppaut_reads_in_a_surprising_way_is_named(text, slope, note):
    model = ode(text, freeze_time=0)
    assert slopes(model) == [slope]
    assert note in model.assumptions[0]


@pytest.mark.parametrize(
    ("text", "kind", "name"),
    [
        ("x(t+1)=2*x", "foreign", "discrete time"),
        ("x'=2*x\n@ meth=discrete", "foreign", "discrete time"),
        ("wiener w\nx'=w-x", "foreign", "Wiener noise w"),
        ("markov z 2\n{0} {1}\n{1} {0}\nx'=z-x", "foreign", "Markov variable z"),
        ("table h % 3 0 1 t\nx'=h(x)", "foreign", "table h"),
        ("special k=conv(even,1,1,w,x)\nx'=k(0)", "foreign", "special sum k"),
        ("u(t)=int{exp(-t)#u}", "foreign", "integral equation"),
        ("x'=int[.5]{1#x}", "foreign", "integral"),
        ("x'=ran(1)-x", "foreign", "random function ran"),
        ("x'=erf(x)", "foreign", "erf"),
        ("xp=0\nx'=xp\nexport {x} {xp}", "foreign", "compiled code for xp"),
        ("par n=3\nx'=sum(1,n)of(i')", "foreign", "sum with limits"),
        ("x'=1-delay(x,2)", "delay", "delay(x, 2)"),
        ("x'=1-x\nglobal 1 x-.5 {x=0}", "events", "sets x"),
        ("x'=-y\n0=y+exp(y)-x\nsolv y=-.5", "algebraic-rule", "Algebraic rule 1"),
    ],
)
def test_what_cannot_be_represented_is_an_obstacle_by_name(text, kind, name):
    model = ode(text)
    assert kinds(model) == [kind]
    assert name in model.obstacles[0].message


def test_an_obstacle_outlasts_annotation_and_yields_to_its_option():
    text = "wiener w\nx'=1+w-x\nglobal 1 {x-2} {x=0}\ndone"
    assert kinds(read(annotate(text), {})) == ["events", "foreign"]
    assert slopes(read(text, {"values": {"W": 0}, "ignore_events": True})) == [1]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("par a=1\nx'=b", "Line 2, column 4: b is not defined"),
        ("par a=1,A=2\nx'=a", "defined a already. XPPAUT ignores the case"),
        ("x'=2 x", "expected an operator"),
        ("x'=y\naux y=1", "aux quantity"),
        ("x'=1\ninit y=7", "y has an initial value, but no"),
        ("par a=1,5\nx'=a", "A decimal has a point"),
        ("f(a)=f(a)\nx'=f(1)", "defined by itself"),
        ("f(a)=a\nx'=f(1,2)", "has 2 arguments, but takes 1"),
        ("x'=x[j]", "j has no range"),
        ("%[1..2]\nx[j]'=1", "does not end"),
        ("par a=1", "no differential equation"),
        ("#include other.inc\nx'=1", "refers to other.inc"),
    ],
)
def test_a_flaw_is_refused_with_its_place(text, message):
    with pytest.raises(InputError, match=message):
        ode(text)


@pytest.mark.parametrize(
    "text",
    [
        "x[1..999999999]'=" + "1+" * 400 + "1",
        "f0(a)=a\nf[1..60](a)=f[j-1](a)+f[j-1](a)\nx'=f60(x)",
        "f0(a)=a\nf[1..2000](a)=f[j-1](a)\nx'=f2000(x)",
        "x'=" + "1|" * 5000 + "1",
    ],
    ids=range(4),
)
@pytest.mark.slow
def test_a_file_that_explodes_meets_a_limit(text):
    with pytest.raises(LimitError):
        ode(text)


def test_the_ending_marks_a_file_that_has_only_equations(tmp_path):
    (tmp_path / "m.ode").write_text("#include values.inc\nX'=k-x")
    (tmp_path / "values.inc").write_text("par K=2\n#done")
    (tmp_path / "m.ode.gz").write_bytes(gzip.compress(b"X'=2-x"))
    for source in (tmp_path / "m.ode", tmp_path / "m.ode.gz", archive({"m.ode": b"X'=2-x"})):
        assert equation(read(source, {}), "X") == {"1": 2, "X": -1}


@pytest.mark.slow
def test_a_witness_is_valid_sbml_that_runs_like_the_file(tmp_path):
    steady_states(CASES / "toggle.ode", witness=(path := tmp_path / "w.xml"))
    document = libsbml.readSBMLFromFile(str(path))
    document.checkConsistency()
    assert document.getNumErrors(libsbml.LIBSBML_SEV_ERROR) == 0
    runner = roadrunner.RoadRunner(str(path))
    runner.simulate(0, 200, 2)
    assert (runner["u"], runner["gap"]) == pytest.approx((2, 1.5), rel=1e-5)


@pytest.mark.slow
def test_a_mutated_file_is_read_or_gets_one_of_our_errors():
    chance, outcomes = random.Random(1), set()
    text = (CASES / "toggle.ode").read_text()
    text = "w[1..2]'=if(u>[j])then(sum(0,1)of(shift(u,i')))else(1)\nglobal 1 u-1 {v=0}\n" + text
    for _ in range(300):
        letters = list(text)
        for _ in range(chance.randint(1, 3)):
            at = chance.randrange(len(letters) - 6)
            letters[at : at + chance.randint(0, 2)] = chance.choice("\n ,=()[]{}%!#\\'&<-.0jä")
        try:
            outcomes.add(bool(read("".join(letters), {}).quantities))
        except Error:
            outcomes.add(False)
    assert outcomes == {True, False}
