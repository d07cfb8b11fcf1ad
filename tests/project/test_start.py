"""A run imports only what it uses, and a check that waits to be imported is never missed."""

import copy
import importlib
import pkgutil
import subprocess
import sys
from pathlib import Path
from types import ModuleType

import pytest
import tomli_w

import verifier
import verifier_checks
from joints import document, link
from support import cli
from verifier._plugins.check import DEFINED_HERE
from verifier._plugins.discovery import discover

METHODS = [module.name for module in pkgutil.iter_modules(verifier_checks.__path__) if module.ispkg]
UNUSED_IN_A_SMALL_RUN = """
    cloudpickle concurrent.futures distributed jinja2 multiprocessing openpyxl rich tomli_w xlrd
    verifier._audit verifier._cells.grid verifier._read.sheets verifier._report.html verifier._signoff
"""


def printed(code):
    """By a new process, since this one has imported everything."""
    return subprocess.run([sys.executable, "-c", code], text=True, capture_output=True, check=True).stdout


def imported_by_check(*options):
    Path("one.toml").write_text(tomli_w.dumps(document(link({"fx": 1000}))), encoding="utf-8")
    code = f"import sys, verifier._cli; verifier._cli.run({['check', 'one.toml', *options]}); print(*sys.modules)"
    *_, last_line, modules = printed(code).splitlines()
    assert last_line == "Wrote one.compliance.xlsx"
    return set(modules.split())


def test_a_small_run_imports_nothing_heavy_that_it_does_not_use():
    assert imported_by_check() & set(UNUSED_IN_A_SMALL_RUN.split()) == set()


@pytest.mark.parametrize(
    ("ruleset", "method"),
    [
        ("shigley", "shigley"),
        ("en1993-1-8-2005", "en1993"),
        ("aisc360-22-lrfd", "aisc360"),
        ("nasa-std-5020b", "nasa5020"),
        ("vdi2230-2015", "vdi2230"),
    ],
)
def test_a_run_imports_the_checks_of_its_own_method_alone(ruleset, method):
    paths = [name.split(".") for name in imported_by_check("--ruleset", ruleset) if name.startswith("verifier_checks.")]
    assert {path[1] for path in paths if len(path) == 3 and not path[2].startswith("_")} == {method}


def test_the_command_starts_before_numpy_is_imported():
    assert printed("import sys, verifier._cli; print('numpy' in sys.modules)") == "False\n"


@pytest.mark.parametrize(
    "code",
    [
        "from verifier import *; print(load.__name__ == 'load')",
        "import verifier; print({'load', '__version__'} <= set(dir(verifier)))",
        "import verifier; print(not hasattr(verifier, 'lode') and not hasattr(verifier, '_lode'))",
        "import verifier; verifier.load = None; verifier.verify; print(verifier.load is None)",
    ],
)
def test_the_public_names_are_there_at_first_use(code):
    assert printed(code) == "True\n"


@pytest.mark.parametrize("method", METHODS)
def test_every_built_in_check_is_found_by_its_id_and_waits_to_be_named(method):
    package = importlib.import_module(f"verifier_checks.{method}")
    files = [
        importlib.import_module(f"{package.__name__}.{file.name}") for file in pkgutil.iter_modules(package.__path__)
    ]
    checks = [check for file in files for check in getattr(file, DEFINED_HERE, [])]
    registry = discover()
    assert checks
    assert [check.id for check in checks if registry.owner_of(check) != method or not check.opt_in] == []


@pytest.mark.parametrize("name", [*(f"verifier_checks.{method}" for method in METHODS), "verifier_rulesets"])
def test_the_built_in_plugins_name_their_hooks_as_any_other_must(name):
    as_a_company_plugin = ModuleType("own")
    vars(as_a_company_plugin).update(vars(importlib.import_module(name)))
    assert len(discover([as_a_company_plugin]).plugins) == len(discover().plugins) + 1


def test_a_method_that_fails_to_import_stops_a_run_that_names_its_check(monkeypatch):
    monkeypatch.setitem(sys.modules, "verifier_checks.en1993._checks", None)
    Path("one.toml").write_text(tomli_w.dumps(document(link({"fx": 1000}))), encoding="utf-8")
    ran = cli("check", "one.toml", "--ruleset", "en1993-1-8-2005")
    assert ran.code == 2
    assert 'plugin "en1993": it failed to import' in ran.err


def test_a_project_can_be_copied():
    project = verifier.load(document(link({"fx": 1000})))
    assert verifier.verify(copy.deepcopy(project)).verdict == verifier.verify(project).verdict
