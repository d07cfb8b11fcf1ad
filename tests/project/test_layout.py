"""Imports run one way, and plugins keep to the public API."""

import ast
import subprocess
import sys

import verifier
from support import ROOT

LAYERS = ["_version", "_errors", "_files", "_terms", "_cells", "_model", "_read", "_mechanics", "_views", "_results"]
LAYERS += ["report", "_plugins", "_rulesets", "_engine", "_report", "_audit", "_signoff", "_workers"]
LAYERS += ["_loader", "_api", "_arrays"]
LAYERS += ["_public", "__init__", "testing", "_cli", "__main__"]
RELEASED = """
    Block Bolt Check Cut Diagram Direction Fastener Field Grade Incomplete InputError Joint JointReport Load Margin
    NotApplicable Plate Project Report Requirement Result Term __version__ add_loads check exp greatest hookimpl
    incomplete least load log maximum minimum pi quantity skip_unless solved sqrt verify where write
    Duty Layer Mode Sum acos asin atan cos ever log10 needs_bolt needs_shear needs_tension outside sin tan
    WhitmoreSection
"""


def nodes(path):
    return ast.walk(ast.parse(path.read_text(encoding="utf-8")))


def imports(path):
    for node in nodes(path):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert node.level == 0, path
            yield node.module


def test_imports_run_one_way():
    for path in (ROOT / "verifier").rglob("*.py"):
        own = LAYERS.index(path.relative_to(ROOT / "verifier").parts[0].removesuffix(".py"))
        for package, *inner in (module.split(".") for module in imports(path)):
            assert not package.startswith("verifier_"), path
            if package == "verifier":
                assert LAYERS.index(inner[0] if inner else "__init__") <= own, (path, inner)


def test_built_in_plugins_use_only_the_public_api():
    for path in (*(ROOT / "plugins").rglob("*.py"), *(ROOT / "rulesets").rglob("*.py")):
        assert [module for module in imports(path) if module.startswith("verifier.")] == [], path
        reached = [n for n in nodes(path) if isinstance(n, ast.Attribute) and ast.unparse(n.value) != "self"]
        private = [n.attr for n in reached if n.attr[0] == "_" and n.attr[1] != "_" and n.attr != "_replace"]
        assert private == [], path


def test_the_public_names_are_those_that_were_meant():
    assert sorted(verifier.__all__) == sorted(RELEASED.split())
    assert [
        name for name in vars(verifier) if name[0] != "_" and name not in (*verifier.__all__, "testing", "report")
    ] == []


def test_heavy_libraries_load_only_when_used():
    code = "import sys, verifier._cli.check; print({'openpyxl', 'xlsxwriter', 'jinja2', 'rich'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"
