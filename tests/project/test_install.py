"""The tool as a user gets it: installed outside the checkout. These tests need the package index."""

import shutil
import subprocess
import sys
import venv
from pathlib import Path

import openpyxl
import pytest

from support import EXAMPLES, ROOT

SHIPPED = ("verifier", "plugins", "rulesets", "pyproject.toml", "README.md")


def run(*command, code=0, cwd=None):
    ran = subprocess.run([str(part) for part in command], capture_output=True, text=True, cwd=cwd)
    assert ran.returncode == code, ran.stdout + ran.stderr
    return ran.stdout


def install(programs, *requirements):
    run(sys.executable, "-m", "pip", "--python", programs / "python", "install", "-q", "--no-compile", *requirements)


def fresh_venv(*requirements):
    venv.create("env")
    programs = Path("env").resolve() / ("Scripts" if sys.platform == "win32" else "bin")
    install(programs, *requirements)
    return programs


def copy_of_the_project():
    Path("source").mkdir()
    for name in SHIPPED:
        if (ROOT / name).is_dir():
            shutil.copytree(ROOT / name, Path("source", name), ignore=shutil.ignore_patterns("__pycache__"))
        else:
            shutil.copy(ROOT / name, "source")
    return Path("source").resolve()


def cells(path, sheet):
    return {cell for row in openpyxl.load_workbook(path)[sheet].iter_rows(values_only=True) for cell in row}


def test_a_wheel_runs_the_main_job_and_finds_installed_plugins():
    run(sys.executable, "-m", "pip", "wheel", "-q", "--no-deps", "-w", "dist", copy_of_the_project())
    programs = fresh_venv(*Path("dist").glob("*.whl"), "pytest")
    verifier = programs / "verifier"
    assert "12 pass" in run(verifier, "check", EXAMPLES / "conveyor.xlsx", "--html", "report.html")
    run(verifier, "check", EXAMPLES / "failing.toml", code=1)

    run(verifier, "new-plugin", "My Company")
    shutil.copytree(EXAMPLES / "acme-rules", "acme")
    install(programs, "./My Company", "./acme")
    assert "2 passed" in run(programs / "pytest", cwd="My Company")
    assert "3 passed" in run(programs / "pytest", cwd="acme")
    assert "my-company.shear-limit" in run(verifier, "checks")
    run(verifier, "check", EXAMPLES / "conveyor.toml", "--ruleset", "my-company")
    assert "my-company.shear-limit" in cells("conveyor.compliance.xlsx", "Results")
    run(verifier, "check", "acme/joints.toml", "--report", "markdown", "joints.md")
    assert Path("joints.md").read_text().startswith("# acme: pass")


@pytest.mark.skipif(not shutil.which("git"), reason="git is not installed")
def test_a_git_url_runs_the_main_job():
    source = copy_of_the_project()
    author = ("-c", "user.name=test", "-c", "user.email=test@example.invalid", "-c", "commit.gpgsign=false")
    for step in (("init", "-q"), ("add", "."), (*author, "commit", "-qm", "Release")):
        run("git", *step, cwd=source)
    programs = fresh_venv(f"git+{source.as_uri()}")
    assert "12 pass" in run(programs / "python", "-m", "verifier", "check", EXAMPLES / "conveyor.toml")
    assert "PASS" in cells("conveyor.compliance.xlsx", "Summary")
