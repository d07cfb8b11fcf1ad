"""The manual is true: generated parts are current, links lead somewhere, and its code runs."""

import re
import runpy
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from support import EXAMPLES, ROOT, cli
from verifier._cli import COMMANDS
from verifier._plugins.discovery import HOOKS
from verifier._rulesets.formula import names_of
from verifier._views.arguments import VIEWS

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def text(name):
    return (ROOT / name).read_text(encoding="utf-8")


def blocks(name, language):
    return re.findall(rf"```{language}\n(.*?)```", text(name), re.DOTALL)


def test_generated_parts_are_current():
    regenerated = runpy.run_path(str(ROOT / "docs" / "generate.py"))["regenerated"]
    stale = [page.name for page in PAGES if regenerated(text(page)) != text(page)]
    assert stale == [], "run python docs/generate.py"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    assert page.name == "README.md" or f"docs/{page.name}" in text("README.md")
    for target, anchor in re.findall(r"\]\((?!https?:)([^)#\s]*)#?([^)\s]*)\)", re.sub(r"`[^`]*`", "", text(page))):
        path = page.parent / target if target else page
        assert path.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", text(path), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings], (target, anchor)


def test_every_hook_name_and_command_is_documented():
    reference = text("docs/reference.md")
    assert [hook for hook in HOOKS if f"`{hook}()`" not in reference] == []
    for view in VIEWS:
        assert [
            name for name, meaning in names_of(view).items() if not meaning or f"`{view}.{name}`" not in reference
        ] == []
    assert [command for command in COMMANDS if f"`{command}" not in text("docs/checks.md")] == []


def test_the_plugin_tutorial_runs():
    files = {re.match(r"# (\S+)", code)[1]: code for code in blocks("docs/plugins.md", "python")}
    for name, code in files.items():
        Path(name).write_text(code, encoding="utf-8")
    assert len(files["washer.py"].splitlines()) <= 15
    ran = subprocess.run([sys.executable, "-m", "pytest", "-q"], capture_output=True, text=True)
    assert "4 passed" in ran.stdout, ran.stdout


def test_the_rulesets_and_the_joint_file_in_the_manual_load():
    Path("j.toml").write_text(blocks("docs/input.md", "toml")[0], encoding="utf-8")
    assert cli("check", "j.toml").code == 0
    for ruleset in blocks("docs/rules.md", "toml"):
        Path("r.toml").write_text(ruleset, encoding="utf-8")
        assert cli("ruleset", "r.toml").code == 0


@pytest.mark.parametrize("page", ["docs/checks.md", "docs/large-runs.md"])
def test_the_python_in_the_manual_runs(page, capsys):
    shutil.copytree(EXAMPLES, "examples")
    exec(blocks(page, "python")[0], {})
    assert capsys.readouterr().out.startswith("pass")


def run_readme_block(number):
    commands = [shlex.split(line, comments=True) for line in blocks("README.md", "sh")[number].splitlines()]
    return [cli(*command[1:]) for command in commands if command]


def test_the_readmes_three_uses_end_as_it_says():
    shutil.copytree(EXAMPLES, "examples")
    rules, audit, record, verify = run_readme_block(2)
    assert [ran.code for ran in (rules, audit, record, verify)] == [1, 1, 0, 0]
    assert "12 joints: 9 pass, 3 fail" in rules.out
    assert "1 too high" in audit.out


def test_the_readmes_commands_succeed():
    assert [ran.code for ran in run_readme_block(3)] == [0] * 5
