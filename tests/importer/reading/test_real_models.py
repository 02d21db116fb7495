"""Other people's files, against another program's table, a simulator and expected time courses."""

import csv
import random
from typing import NamedTuple

import libsbml
import numpy as np
import pytest
import roadrunner
from lxml import etree
from scipy.integrate import solve_ivp

from sbml_wrdef1.analysis.realizations.by_kind import find
from sbml_wrdef1.analysis.structure.deficiency import make_network
from sbml_wrdef1.crn.errors import Error
from sbml_wrdef1.crn.model import Model
from sbml_wrdef1.crn.results import Edge
from sbml_wrdef1.importer.options import Options
from sbml_wrdef1.importer.sources import load
from tests.importer.reading.tools import fraction, kinds, read, read_model

# Cases where our status is not the table's, and why ours is right.
OTHER_STATUS = {
    # rateOf(x) is the right-hand side of x, which the other program does not look up.
    **dict.fromkeys(["01258", "01259", "01265", "01269", "01270"], "polynomial"),
    # No species can change, so no law is needed, whatever it reads.
    **dict.fromkeys(["BIOMD0000000566", "BIOMD0000000567", "BIOMD0000001098"], "no-dynamics"),
}
# The table's obstacle is listed too, but another one is met first.
OTHER_ORDER = {"BIOMD0000000047", "BIOMD0000000562", "BIOMD0000000593", "01121"}
# A + (-1) A is the zero complex, which the other program counts as a complex of its own.
OTHER_NETWORK = {"01422"}


class Case(NamedTuple):
    name: str
    path: object
    row: dict
    model: Model | None
    without_events: Model | None


@pytest.fixture(scope="module")
def cases(data):
    found = []
    for collection in ("biomodels", "test-suite"):
        for row in csv.DictReader((data / f"{collection}.csv").read_text().splitlines()):
            name = row["file"].removesuffix(".xml").partition("-")[0]
            folder = data / collection / (name if collection == "test-suite" else "")
            model = plain = None
            try:
                source = load(folder / row["file"])
            except Error:
                assert row["status"] in ("not-sbml", "unsure"), row["file"]
            else:
                model = plain = read_model(source)
                if "events" in kinds(model):
                    plain = read_model(source, Options(ignore_events=True))
            found.append(Case(name, folder / row["file"], row, model, plain))
    return found


def status(model):
    return kinds(model)[0] if model.obstacles else model.status


def test_statuses_equal_the_tables(cases):
    wrong = []
    for case in cases:
        if case.model is None or case.row["status"] == "unsure":
            continue
        for column, model in (
            ("status", case.model),
            ("status_ignoring_events", case.without_events),
        ):
            expected = case.row[column]
            if expected != "events":
                expected = OTHER_STATUS.get(case.name, expected)
            if expected not in (kinds(model) if case.name in OTHER_ORDER else [status(model)]):
                wrong.append((case.row["file"], column, status(model)))
    assert wrong == []


def test_monomials_equal_the_tables(cases):
    counted = [case for case in cases if case.row["monomials"]]
    assert len(counted) > 1000
    found = {case.row["file"]: len(case.model.system.net_vectors) for case in counted}
    assert found == {case.row["file"]: int(case.row["monomials"]) for case in counted}


def test_networks_as_written_equal_the_tables(cases):
    found, expected = {}, {}
    for name, _, row, model, _ in cases:
        if row["network_rank"] and name not in OTHER_NETWORK:
            network = make_network(Edge(r.reactant, r.product) for r in model.reactions)
            found[row["file"]] = network.rank, network.deficiency
            expected[row["file"]] = int(row["network_rank"]), int(row["network_deficiency"])
    assert len(found) > 2000
    assert found == expected


def right_hand_side(system):
    """A function of the amounts that gives dx/dt, and the sum of the sizes of its terms."""
    place = {x: i for i, x in enumerate(system.variables)}
    Y, W = np.zeros((2, len(place), len(system.net_vectors)))
    for j, (monomial, net_vector) in enumerate(system.net_vectors.items()):
        for x, n in monomial:
            Y[place[x], j] = n if isinstance(n, int) else fraction(n)
        for x, entry in net_vector.items():
            W[place[x], j] = fraction(entry)

    def at(amounts):
        monomials = np.prod(np.asarray(amounts)[:, None] ** Y, axis=0)
        return W @ monomials, np.abs(W) @ np.abs(monomials)

    return at


@pytest.fixture
def quick_compiler():
    config = roadrunner.Config
    before = config.getValue(config.LOADSBMLOPTIONS_MUTABLE_INITIAL_CONDITIONS)
    config.setValue(config.LOADSBMLOPTIONS_MUTABLE_INITIAL_CONDITIONS, False)
    yield
    config.setValue(config.LOADSBMLOPTIONS_MUTABLE_INITIAL_CONDITIONS, before)


def simulator_for(case):
    if case.model is case.without_events:
        return roadrunner.RoadRunner(str(case.path))
    source = libsbml.readSBMLFromString(etree.tostring(load(case.path).root, encoding="unicode"))
    source.getModel().getListOfEvents().clear()
    return roadrunner.RoadRunner(libsbml.writeSBMLToString(source))


def derivatives_differ(case, simulator):
    model, draw = case.without_events, random.Random(case.name)
    variables, at = model.system.variables, right_hand_side(model.system)
    for _ in range(2):
        point = {x: draw.uniform(0.5, 2) for x in variables}
        # Sizes first: RoadRunner converts the amounts of some species with them.
        for x in sorted(variables, key=lambda x: model.quantities[x].kind == "species"):
            simulator.model[x] = point[x]
        rates = simulator.getRatesOfChange()
        by_id = {simulator.model.getStateVectorId(i): rate for i, rate in enumerate(rates)}
        ours, scale = at(list(point.values()))
        theirs = np.array([by_id[x] for x in variables])
        if not np.all(np.abs(ours - theirs) <= 1e-9 * scale + 1e-12 * (scale == 0)):
            return True
    return False


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore:Model id")
def test_derivatives_equal_roadrunners(cases, quick_compiler):
    compared, refused, wrong = 0, [], []
    for case in cases:
        if case.without_events and case.without_events.system:
            try:
                simulator = simulator_for(case)
            except RuntimeError as error:
                # RoadRunner refuses a delay even where no rate reads it.
                if "delay" not in str(error):
                    refused.append((case.row["file"], str(error)[:100]))
                continue
            compared += 1
            if derivatives_differ(case, simulator):
                wrong.append(case.row["file"])
    assert (wrong, refused) == ([], [])
    assert compared > 2000


def expected_amounts(case):
    """The times, the expected amounts by variable, and the tolerances of a test-suite case."""
    folder = case.path.parent
    lines = (folder / f"{case.name}-settings.txt").read_text().splitlines()
    settings = {key: value.strip() for key, _, value in (line.partition(":") for line in lines)}
    header, *rows = csv.reader((folder / f"{case.name}-results.csv").read_text().split("\n"))
    table = np.array([[float(entry) for entry in row] for row in rows if row])
    columns = {name.strip(): table[:, i] for i, name in enumerate(header)}
    concentrations = {name.strip() for name in settings["concentration"].split(",")}
    amounts = {}
    for x in set(case.model.system.variables) & columns.keys():
        size = 1.0
        if x in concentrations and case.model.quantities[x].kind == "species":
            place = case.model.quantities[case.model.quantities[x].compartment]
            if place.id in columns:
                size = columns[place.id]
            elif place.role == "constant" and place.formula is None and place.value is not None:
                size = float(fraction(place.value))
            else:
                continue
        amounts[x] = columns[x] * size
    return table[:, 0], amounts, float(settings["absolute"]), float(settings["relative"])


def initial_amount(model, x):
    """From the value attribute; None if a formula decides it."""
    quantity = model.quantities[x]
    if quantity.formula is not None or quantity.value is None:
        return None
    if quantity.kind != "species" or quantity.value_is_amount:
        return float(fraction(quantity.value))
    size = initial_amount(model, quantity.compartment)
    return None if size is None else size * float(fraction(quantity.value))


def test_time_courses_equal_the_test_suites(cases):
    compared, wrong, solved = 0, [], {}
    for case in cases:
        if case.name.startswith("BIOMD") or not case.model or not case.model.system:
            continue
        system = case.model.system
        times, expected, absolute, relative = expected_amounts(case)
        start = [
            expected[x][0] if known is None and x in expected else known
            for x in system.variables
            for known in [initial_amount(case.model, x)]
        ]
        if None in start or not expected or times[0]:
            continue
        # The levels of one case nearly always give the same equations.
        key = repr((case.name, system.variables, system.net_vectors, start))
        if key not in solved:
            at, scale = right_hand_side(system), max(map(abs, start)) or 1
            solved[key] = solve_ivp(
                lambda _, x, at=at: at(x)[0],
                (0, times[-1]),
                start,
                "LSODA",
                times,
                rtol=1e-9,
                atol=min(absolute, scale) * 1e-6 or 1e-14,
            ).y
        compared += 1
        for x, course in zip(system.variables, solved[key], strict=True):
            if x in expected and not np.allclose(course, expected[x], relative, absolute):
                wrong.append((case.row["file"], x))
    assert wrong == []
    assert compared > 1300


def test_mass_action_gets_past_the_laws_of_biomodels(cases):
    blocked = [c for c in cases if c.name.startswith("BIOMD") and c.model and c.model.obstacles]
    for case in blocked[::8]:
        model = read(case.path, assume_mass_action=True, ignore_events=True)
        assert [o for o in model.obstacles if o.option == "--assume-mass-action"] == [], case.name


@pytest.mark.parametrize(
    ("number", "options", "type"),
    [(485, {"reduce": True}, "II"), (101, {"ignore_events": True}, "I")],
)
def test_options_reveal_a_realization(data, number, options, type):
    model = read(data / "biomodels" / f"BIOMD{number:010}.xml", **options)
    assert find(model, "deficiency-one").realization.network.type == type
