"""Our reader, and the outside tools that judge what we write."""

from contextlib import contextmanager

import antimony
import basico
import libsbml
import numpy as np
import roadrunner
from lxml import etree

from sbml_wrdef1.analysis.realizations.by_kind import find
from sbml_wrdef1.crn.process_state import own_settings
from sbml_wrdef1.exporter.models.antimony.realization import write_antimony
from sbml_wrdef1.exporter.models.sbml.realization import write_sbml
from sbml_wrdef1.importer.options import Options
from sbml_wrdef1.importer.sources import load
from tests.importer.reading.tools import read_model

WRITERS = {
    "level 3": write_sbml,
    "level 2": lambda model, realization: write_sbml(model, realization, level=2),
    "antimony": lambda model, realization: sbml(write_antimony(model, realization).decode()),
}


def sbml(text):
    """What the Antimony library makes of this text."""
    antimony.clearPreviousLoads()
    assert antimony.loadAntimonyString(text) >= 0, antimony.getLastError()
    return antimony.getSBMLString(antimony.getMainModuleName()).encode()


def read(source, **options):
    with own_settings():
        return read_model(load(source), Options(**options))


def realize(source, kind="mass-action", *, format="level 3", numeric=False, **options):
    """The SBML written for a source, once it is seen to be valid and to have the same Y_s and W."""
    model = read(source, **options)
    verdict = find(model, kind, numeric=numeric)
    assert verdict.realization, verdict.reason
    written = WRITERS[format](model, verdict.realization)
    assert problems(written) == []
    system = read(written).system
    assert system.variables == model.system.variables
    assert system.net_vectors == model.system.net_vectors
    return written


def parsed(content):
    return libsbml.readSBMLFromString(content.decode())


def problems(content, least=libsbml.LIBSBML_SEV_ERROR):
    """The messages of libSBML's full consistency check."""
    document = parsed(content)
    document.checkConsistency()
    errors = [document.getError(i) for i in range(document.getNumErrors())]
    return [f"{e.getErrorId()} {e.getMessage()}" for e in errors if e.getSeverity() >= least]


def in_roadrunner(content, ids, changes=None, end=2.0):
    """The time course of these ids; of a species, its amount."""
    runner = roadrunner.RoadRunner(content.decode())
    runner.integrator.relative_tolerance = 1e-10
    runner.integrator.absolute_tolerance = 1e-14
    for id, value in (changes or {}).items():
        runner[id] = value
    return np.array(runner.simulate(0, end, 6, selections=list(ids)))


@contextmanager
def copasi(content):
    model = basico.load_model_from_string(content.decode())
    try:
        yield model
    finally:
        basico.remove_datamodel(model)


def changed_entities(data, changes):
    """COPASI's compartments, species and parameters by id, with these initial values."""
    model = data.getModel()
    entities = [*model.getCompartments(), *model.getMetabolites(), *model.getModelValues()]
    by_id = {entity.getSBMLId(): entity for entity in entities}
    for id, value in (changes or {}).items():
        if hasattr(by_id[id], "setInitialConcentration"):
            by_id[id].setInitialConcentration(value)
            model.updateInitialValues(by_id[id].getInitialConcentrationReference())
        else:
            by_id[id].setInitialValue(value)
            model.updateInitialValues(by_id[id].getInitialValueReference())
    return by_id


def in_copasi(content, ids, changes=None, end=2.0):
    """The time course of these ids; of a species, its concentration."""
    with copasi(content) as data:
        changed_entities(data, changes)
        table = basico.run_time_course(
            duration=end, intervals=5, use_sbml_id=True, r_tol=1e-10, a_tol=1e-14, model=data
        )
    return table[list(ids)].to_numpy()


def copasi_laws(content):
    with copasi(content) as model:
        return set(basico.get_reactions(model=model).function)


def same_course(first, second):
    scale = np.abs(first).max(axis=0)
    return first.shape == second.shape and bool((abs(first - second) <= 1e-5 * scale + 1e-13).all())


def saved_by_copasi(content):
    with copasi(content) as model:
        return basico.save_model_to_string(type="sbml", model=model).encode()


def strongest_kind(model):
    kinds = ["deficiency-one", "deficiency-zero", "mass-action"]
    return next(kind for kind in kinds if find(model, kind).exists)


def changes_alike(source, written, end=2.0, **options):
    """Both simulators agree on both files, also once every constant has changed a little."""
    model = read(source, **options)
    ids = model.system.variables
    tested = {id for c in constrained_ids(written) for id in c}
    declared = parsed(source)
    changes = {
        id: float(symbol.value) * (1.1 + 0.01 * position)
        for position, (id, symbol) in enumerate(sorted(model.system.symbols.items()))
        if id in model.quantities
        and id not in tested
        and model.quantities[id].formula is None
        and declared.getModel().getElementBySId(id) is not None
    }
    for simulate in (in_roadrunner, in_copasi):
        for change in ({}, changes):
            expected = simulate(source, ids, change, end)
            assert same_course(expected, simulate(written, ids, change, end)), (simulate, change)


def constrained_ids(content):
    """The ids in each constraint."""
    constraints = etree.fromstring(content).iter("{*}constraint")
    return [{id.text for id in constraint.iter("{*}ci")} for constraint in constraints]


WITHOUT_GROUPS = WRITERS | {"level 3": lambda model, r: write_sbml(model, r, groups=False)}


def steady_in_roadrunner(content, ids, changes=None, solver="nleq2"):
    """What `steadyState()` finds; of a species, its amount. None if it fails."""
    runner = roadrunner.RoadRunner(content.decode())
    runner.setSteadyStateSolver(solver)
    try:
        runner.conservedMoietyAnalysis = True
        for id, value in (changes or {}).items():
            runner[id] = value
        runner.steadyState()
    except RuntimeError:
        return None
    return np.array([runner[id] for id in ids])


def steady_in_copasi(content, ids, changes=None, **task):
    """What the steady-state task finds; of a species, its concentration. None if it fails."""
    with copasi(content) as data:
        by_id = changed_entities(data, changes)
        if basico.run_steadystate(model=data, **task) not in (1, 2):
            return None
        read = [getattr(by_id[id], "getConcentration", by_id[id].getValue) for id in ids]
        return np.array([value() for value in read])


def same_state(first, second):
    return second is not None and np.allclose(first, second, 1e-4, 1e-6 * abs(first).max() + 1e-9)
