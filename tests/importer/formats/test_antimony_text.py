import random
from fractions import Fraction

import pytest

from sbml_wrdef1.crn.errors import InputError, LimitError
from sbml_wrdef1.importer.sources import load
from tests.importer.formats.samples import canonical, decay, model_id, numbers, values


def test_an_equation_needs_no_initial_value():
    document = load("x' = 6 - 11*x + 6*x^2 - x^3")
    assert document.root.find(".//{*}rateRule").get("variable") == "x"
    assert numbers(document) == ["6", "11", "6", "2", "3"]
    assert (values(document), document.assumptions) == ({"x": None}, ())


def test_reactions_are_read_from_a_file_of_any_name(tmp_path):
    (tmp_path / "m").write_text("A + 2 B -> C; k*A*B^2  # Bindung ä\r\nk = 0.1", "utf-16")
    references = load(tmp_path / "m").root.iter("{*}speciesReference")
    assert [r.get("species") + r.get("stoichiometry") for r in references] == ["A1", "B2", "C1"]


def test_signs_pasted_from_a_paper_are_understood():
    assert canonical(load("x′ = 1 − 2·x**2")) == canonical(load("x' = 1 - 2*x^2"))


def test_numbers_of_any_length_are_exact():
    chance = random.Random(1)
    literals = ["1e400", "1e-400", "3000000000", "0.99999999999999999", "9" * 40]
    for length in [*range(1, 25)] * 8:
        digits = str(chance.randrange(10 ** (length - 1), 10**length))
        literals.append(chance.choice([digits, f"0.{digits}e{chance.randint(-300, 300)}"]))
    lines = [f"k{i} = -{n}; x{i}' = {n}*k{i}" for i, n in enumerate(literals)]
    document = load("\n".join(lines))
    exact, found = list(map(Fraction, literals)), values(document)
    assert list(map(Fraction, numbers(document))) == exact
    assert [-Fraction(found[f"k{i}"]) for i in range(len(exact))] == exact


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("x' = 1\n\ny' = 2 *\n", "Line 3"),
        ("x' = 1\r\n/* a\r\nb */\r\ny' 3 = 2", "Line 4"),
        ("x' = 1\nmodel notes ```a\nb```\ny' 3 = 2", "Line 4"),
        ("species x\nα' = 2", "Line 2.*'α'"),
        ("species x; x' = 1 - 2 x", r"write `2\*x`"),
        ("var y\nx' = 1 - 2x", r"Line 2.*write `2\*x`"),
        ("species x; x' = 2 k*x", "Line 1: k follows a number"),
        ("species x; dx/dt = 1 - x", "write x' for dx/dt"),
    ],
)
def test_an_error_names_its_line_and_the_way_out(text, cause):
    with pytest.raises(InputError, match=cause):
        load(text)


def test_readings_that_may_surprise_are_stated():
    (unit,) = load("x' = -k*x; k = 2 per_second").assumptions
    assert "units, not factors: per_second" in unit
    document = load("model a()\nx' = 1\nend\nmodel b()\ny' = 1\nend")
    assert model_id(document) == "b"
    assert document.assumptions[0].endswith("is read: b.")
    assert load("model a()\nx' = 1\nend").assumptions == ()


def test_imports_come_from_the_model_s_folder(tmp_path):
    (tmp_path / "parts").mkdir()
    (tmp_path / "parts/decay.xml").write_text(decay(rate="0.12345678901234567"))
    (tmp_path / "parts/two.ant").write_text('import "decay.xml"\nmodel two()\nd: decay()\nend')
    (tmp_path / "top.ant").write_text('import "parts/two.ant"\nt: two()\nimport_rate = 2')
    found = values(load(tmp_path / "top.ant"))
    assert (found["t_d_k"], found["import_rate"]) == ("0.12345678901234567", "2")


@pytest.mark.parametrize(
    "line",
    [
        'import "{}"',
        'import "../secret.ant"',
        'import "link.ant"',
        'import /**/ "{}"',
        'import \\\n"{}"',
    ],
)
def test_no_import_leaves_the_folder(line, tmp_path):
    secret, folder = tmp_path / "secret.ant", tmp_path / "model"
    secret.write_text("model secret()\nx' = 1\nend")
    folder.mkdir()
    (folder / "link.ant").symlink_to(secret)
    (folder / "top.ant").write_text(line.format(secret) + "\ns: secret()")
    with pytest.raises(InputError, match=r"own folder|link out of|syntax error"):
        load(folder / "top.ant")


def test_an_import_of_itself_is_refused(tmp_path):
    (tmp_path / "a.ant").write_text('import "a.ant"')
    with pytest.raises(InputError, match="imports itself"):
        load(tmp_path / "a.ant")


def test_too_much_text_is_refused():
    with pytest.raises(LimitError, match="5 MB for Antimony"):
        load("x' = 1\n" * 10**6)


@pytest.mark.slow
def test_a_runaway_costs_only_a_message(monkeypatch):
    monkeypatch.setenv("SBML_WRDEF1_CONVERT_SECONDS", "1")
    doubling = "".join(f"model m{i + 1}()\na: m{i}(); b: m{i}()\nend\n" for i in range(40))
    with pytest.raises(LimitError, match="limit of"):
        load("model m0()\nx' = 1\nend\n" + doubling)
