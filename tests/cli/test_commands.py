"""The command, run as a user runs it."""

import json
import os
import re
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import pytest

MODELS = Path(__file__).parents[2] / "models"
EDELSTEIN = MODELS / "edelstein.xml"
COMMAND = [sys.executable, "-m", "sbml_wrdef1"]
SATURATING = "J: S => P; S/(1 + S)\n"
# 90 monomials in 12 equations with unrelated coefficients: the cone has very many rays.
HUGE_CONE = "".join(
    f"x{i}' = " + " + ".join(f"({pow(j + 2, i + 3, 101) - 50})*x0^{j}" for j in range(90)) + "\n"
    for i in range(12)
)


def run(*arguments, stdin="", status=0, **environment):
    done = subprocess.run(
        [*COMMAND, *map(str, arguments)],
        input=stdin,
        capture_output=True,
        text=True,
        env=os.environ | environment,
        timeout=120,
    )
    assert "Traceback" not in done.stderr
    assert done.returncode == status, done.stderr
    return done


def test_analyze_says_it_at_a_glance():
    done = run("analyze", EDELSTEIN)
    assert "5 complexes, 2 linkage classes, rank 2, deficiency 1" in done.stdout
    assert "yes, Type II" in done.stdout
    assert re.search(r"Linkage class 1\n +A +-> +2 A +8.5 += k1\n", done.stdout)
    assert "exactly three positive steady states" in done.stdout.splitlines()[3]
    assert done.stderr == ""


def test_the_keys_of_the_json_report():
    report = json.loads(run("analyze", "--json", EDELSTEIN).stdout)
    assert (report["schema"], report["assumptions"]) == (1, [])
    network = {"complexes": 5, "linkage_classes": 2, "rank": 2, "deficiency": 1}
    assert report["network"].items() >= (network | {"weakly_reversible": True}).items()
    assert report["dynamics"].items() >= {"status": "polynomial", "monomials": 5}.items()
    one = report["deficiency_one"]
    assert (one["exists"], one["type"], one["flag"], one["extra_complex"]) == (True, "II", 3, None)
    assert (one["reason"], one["holds"]) == (None, {"scope": "always", "conditions": []})
    assert one["linkage_classes"][0] == [{"A": "1"}, {"A": "2"}]
    assert one["reactions"][0] == {
        "reactant": {"A": "1"},
        "product": {"A": "2"},
        "rate": "17/2",
        "formula": "k1",
        "linkage_class": 1,
    }
    assert report["deficiency_zero"]["reason"].keys() >= {"kind", "message", "witness"}


def test_what_is_not_decided_is_not_a_no(tmp_path):
    report = json.loads(run("analyze", "--json", "-", stdin=SATURATING).stdout)
    assert report["dynamics"]["status"] == "unsupported"
    assert report["dynamics"]["obstacles"][0]["element"] == "J"
    assert (report["deficiency_one"]["exists"], report["deficiency_one"]["flag"]) == (None, None)
    done = run("realize", "-", "-o", tmp_path / "out.xml", stdin=SATURATING, status=3)
    assert "--assume-mass-action" in done.stderr


def test_a_refusal_gives_its_advice_once():
    laws = "; ".join(f"v{i}: S{i} -> S{i + 1}; S{i}/(1 + S{i})" for i in range(10))
    refused = run("matrices", "-", stdin=laws, status=3).stderr
    assert refused.count("--assume-mass-action") == 1
    assert "Reaction v0 divides" in refused
    assert "... and 6 more." in refused


def test_realize_then_verify(tmp_path):
    out = tmp_path / "out.xml"
    assert run("realize", MODELS / "hidden.xml", "-o", out).stderr.startswith(f"Wrote {out}.\n")
    assert (
        "same differential equations, exactly" in run("verify", MODELS / "hidden.xml", out).stdout
    )
    assert run("realize", MODELS / "hidden.xml", "-o", "-").stdout == out.read_text()


def test_verify_lists_the_terms_that_differ():
    done = run("verify", MODELS / "schloegl.xml", "-", stdin="X' = 6 - 11*X + 6*X^2\n", status=1)
    assert re.search(r"X' +X\^3 +-1 +0\n", done.stdout)


@pytest.mark.parametrize(
    ("model", "way_out"),
    [("binding.xml", "--as deficiency-zero"), ("lotka-volterra.xml", "--as mass-action")],
)
def test_a_no_writes_nothing_and_says_what_to_do(tmp_path, model, way_out):
    out = tmp_path / "out.xml"
    out.write_text("earlier work")
    done = run("realize", MODELS / model, "-o", out, status=1)
    assert way_out in done.stderr
    assert (done.stdout, out.read_text(), len(list(tmp_path.iterdir()))) == ("", "earlier work", 1)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (None, "in.xml"),
        ("", "empty"),
        (EDELSTEIN.read_text()[:900], "cut off"),
        ("<html/>", "HTML"),
    ],
)
def test_bad_input_gets_one_message(tmp_path, content, cause):
    source, out = tmp_path / "in.xml", tmp_path / "out.xml"
    if content is not None:
        source.write_text(content)
    out.write_text("earlier work")
    done = run("realize", source, "-o", out, status=2)
    assert cause in done.stderr
    assert (done.stderr.count("\n"), out.read_text()) == (1, "earlier work")


@pytest.mark.parametrize("command", [["realize", "-o"], ["annotate", "-o"], ["analyze", "--html"]])
def test_the_input_is_not_overwritten_under_another_name(tmp_path, command):
    source = Path(shutil.copy(EDELSTEIN, tmp_path))
    (tmp_path / "link.xml").symlink_to(source)
    done = run(command[0], source, command[1], tmp_path / "link.xml", status=2)
    assert "is the input itself" in done.stderr
    assert source.read_bytes() == EDELSTEIN.read_bytes()


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["realize", EDELSTEIN, "-o", "no/such/folder/out.xml"], "Cannot write"),
        (["realize", EDELSTEIN, "-o", "out.png"], ".ant"),
        (["realize", EDELSTEIN, "-o", "new/"], "names a folder"),
        (["realize", EDELSTEIN, "-o", "sparse"], "is a kind"),
        ([EDELSTEIN], "A command comes first"),
        (["realize", EDELSTEIN, "-o", "out.xml", "--as", "best"], "best"),
        (["analyze", EDELSTEIN, "--set", "k1"], "ID=VALUE"),
        (["analyze", EDELSTEIN, "--set", "kk1=2"], "k1"),
        (["analyze", EDELSTEIN, "--time-limit", "0"], "positive"),
        (["annotate", EDELSTEIN], "--in-place"),
        (["verify", EDELSTEIN, EDELSTEIN, "--tolerance", "nan"], "tolerance"),
    ],
)
def test_wrong_usage(arguments, cause):
    assert cause in run(*arguments, status=2).stderr


def test_matrices():
    printed = json.loads(
        run("matrices", "--json", MODELS / "schloegl.xml", "--set", "k1=1/3").stdout
    )
    assert (printed["variables"], printed["Y"]) == (["X"], [["0", "1", "2", "3"]])
    assert printed["W"] == [["1/3", "-11", "6", "-1"]]
    assert re.search(r"X +6 +-11 +6 +-1\n", run("matrices", MODELS / "schloegl.xml").stdout)


def test_cone():
    pytest.importorskip("cdd")
    assert "4 extreme rays" in run("cone", EDELSTEIN).stdout


@pytest.mark.slow
def test_the_papers_method_stops_at_its_time_limit(tmp_path):
    pytest.importorskip("cdd")
    limited = ["-", "--time-limit", "1"]
    assert "--time-limit" in run("cone", *limited, stdin=HUGE_CONE, status=3).stderr
    run(
        "realize",
        *limited,
        "--method",
        "paper",
        "-o",
        tmp_path / "o.xml",
        stdin=HUGE_CONE,
        status=3,
    )
    done = run("analyze", *limited, "--method", "paper", "--json", stdin=HUGE_CONE)
    assert json.loads(done.stdout)["deficiency_one"]["exists"] is None


def test_annotate_and_remove(tmp_path):
    source = Path(shutil.copy(EDELSTEIN, tmp_path))
    run("annotate", source, "--in-place")
    assert "Type II" in source.read_text()
    assert run("annotate", source, "--remove", "-o", "-").stdout == EDELSTEIN.read_text()


@pytest.mark.slow
@pytest.mark.parametrize(
    "model", ["symmetry-breaking.xml", "lotka-volterra.xml", "extra-complex.xml"]
)
def test_the_same_input_gives_the_same_bytes(model):
    for command in ["analyze", "--json", "--all"], ["realize", "--as", "dense", "-o", "-"]:
        outputs = {run(*command, MODELS / model, PYTHONHASHSEED=seed).stdout for seed in "123"}
        assert len(outputs) == 1


def test_a_name_stays_text_on_a_terminal(tmp_path):
    pty = pytest.importorskip("pty")
    source = tmp_path / "m.xml"
    source.write_text(EDELSTEIN.read_text().replace("Edelstein network", "[red]x[/red]&#x9b;2J"))
    screen, line = pty.openpty()
    environment = os.environ | {"COLUMNS": "40", "TERM": "xterm", "NO_COLOR": ""}
    subprocess.run([*COMMAND, "analyze", source], stdout=line, env=environment, check=True)
    shown = os.read(screen, 100_000).decode()
    assert "[red]x[/red]\\x9b2J" in shown
    assert max(map(len, re.sub(r"\x1b\[[\d;]*m", "", shown).splitlines())) <= 40


def test_a_closed_pipe_is_quiet():
    reading, writing = os.pipe()
    os.close(reading)
    done = subprocess.run([*COMMAND, "analyze", EDELSTEIN], stdout=writing, stderr=subprocess.PIPE)
    assert (done.returncode, done.stderr) == (141, b"")


def test_output_that_is_cut_off_is_an_error(tmp_path):
    resource = pytest.importorskip("resource")
    with (tmp_path / "out.xml").open("wb") as out:
        done = subprocess.run(
            [*COMMAND, "realize", EDELSTEIN, "-o", "-"],
            stdout=out,
            stderr=subprocess.PIPE,
            env=os.environ | {"PYTHONUNBUFFERED": "1", "PYTHONDONTWRITEBYTECODE": "1"},
            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000)),
        )
    assert (done.returncode, done.stderr) == (2, b"Cannot use standard output: File too large.\n")


def test_a_narrow_screen_stacks_each_reaction_and_its_rate():
    shown = run("analyze", MODELS / "symmetry-breaking.xml", "--full", COLUMNS="40").stdout
    assert "    L + P + 2 R -> Q + 3 R\n      rate 1 = k1/cell^3\n" in shown
    assert max(map(len, (shown + run("realize", "-h", COLUMNS="40").stdout).splitlines())) <= 40


def test_reduce_is_advised_just_where_it_can_help():
    def advised(model, *options):
        return "--reduce" in run("analyze", "-", *options, stdin=model).stdout.replace(
            "(--reduce)", ""
        )

    assert advised("x' = 1 + x - x^2; z' = x")
    assert advised("x' = 1 - x; z' = 1/(1 + x)")
    assert not advised("x' = 1/(1 + x)")
    assert not advised("x' = -x; z' = x", "--reduce")


def test_nothing_loads_before_ctrl_c_is_caught():
    check = "import sys, sbml_wrdef1.cli; print([m for m in sys.modules if 'sbml_wrdef1' in m])"
    done = subprocess.run([sys.executable, "-c", check], capture_output=True, text=True)
    assert set(re.findall(r"(\w+)'", done.stdout)) == {
        "sbml_wrdef1",
        "lazy_import",
        "cli",
        "entry_point",
    }


def test_ctrl_c_is_quiet(tmp_path):
    os.mkfifo(tmp_path / "slow.xml")
    child = subprocess.Popen([*COMMAND, "analyze", tmp_path / "slow.xml"], stderr=subprocess.PIPE)
    with (tmp_path / "slow.xml").open("w"):  # This returns once the command is reading.
        child.send_signal(signal.SIGINT)
        assert (child.wait(60), child.stderr.read().strip()) == (130, b"")


def test_a_plain_run_imports_nothing_heavy(tmp_path):
    """A theorem settles the steady states of this model, so no numerical search starts."""
    model = EDELSTEIN.with_name("single-class.xml")
    done = run("realize", model, "-o", tmp_path / "o.xml", PYTHONPROFILEIMPORTTIME="1")
    imported = set(re.findall(r"\| +(\w+)$", done.stderr, re.M))
    assert "flint" in imported
    assert not imported & {"sympy", "pandas", "numpy", "networkx", "libsbml", "highspy", "rich"}
