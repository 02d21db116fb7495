"""A plain install runs the main job outside the checkout, with no compiler."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]


@pytest.mark.slow
def test_from_a_wheel_and_from_a_git_url(tmp_path):
    def run(*command):
        environment = {k: v for k, v in os.environ.items() if k != "PYTHONPATH"} | {"CC": "false"}
        done = subprocess.run(
            command, cwd=tmp_path, env=environment, capture_output=True, text=True
        )
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout

    copy = tmp_path / "project"
    shutil.copytree(ROOT / "sbml_wrdef1", copy / "sbml_wrdef1")
    for name in "pyproject.toml", "README.md", "LICENSE", ".gitignore":
        shutil.copy(ROOT / name, copy)
    git = ["git", "-C", copy, "-c", "user.name=test", "-c", "user.email=test@example.org"]
    for step in ["init"], ["add", "."], ["commit", "--no-gpg-sign", "-m", "test"]:
        run(*git, *step)
    run(sys.executable, "-m", "pip", "wheel", "--no-deps", copy)
    run(sys.executable, "-m", "venv", "environment")
    pip, command = (tmp_path / "environment" / "bin" / name for name in ("pip", "sbml-wrdef1"))

    for source in next(tmp_path.glob("*.whl")), f"git+{copy.as_uri()}":
        run(pip, "install", "--no-compile", "--only-binary", ":all:", source)
        model = ROOT / "models" / "edelstein.xml"
        assert "Type II" in run(command, "realize", model, "-o", "out.xml")
        assert "exactly" in run(command, "verify", model, "out.xml")
        assert "<svg" in run(command, "analyze", "out.xml", "--html", "-")
        assert "no species dies out" in " ".join(run(command, "long-run", model).split())
        (tmp_path / "README.md").write_text((ROOT / "README.md").read_text().replace("```", ""))
        run(command.with_name("python"), "-m", "doctest", "README.md")
        run(pip, "uninstall", "--yes", "sbml-wrdef1")
