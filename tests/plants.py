"""Runs for the tests of workers, and all that a report says, in a form to compare."""

import json
import zipfile
from pathlib import Path

import tomli_w

import verifier
from joints import document, link
from verifier.report import formula_text

TRACER = '''
import os, pathlib, time
import verifier

@verifier.check("acme.trace", title="Trace")
def trace(joint, bolt):
    """Leaves the number of its process, and misbehaves in the joint that says so."""
    folder = pathlib.Path(__file__).parent
    (folder / f"{os.getpid()}.pid").touch()
    print("from the plugin")
    if "dies" in joint.tags:
        os._exit(0)
    if "dies once" in joint.tags and not (folder / "died").exists():
        (folder / "died").touch()
        os._exit(1)
    if "hangs" in joint.tags or (folder / "hanging").exists():
        (folder / "hanging").touch()
        time.sleep(600)
    return verifier.Margin(capacity=verifier.quantity(90, "kN"), demand=bolt.shear)
'''


def write_traced(count=8, tags=(), folder=".", at=-1):
    """Links under 1, 2, 3... kN, of which one has the tags. Returns the arguments of a command."""
    joints = [link({"fx": number + 1}, id=f"j{number}") for number in range(count)]
    if tags:
        joints[at]["tags"] = list(tags)
    Path(folder, "joints.toml").write_text(tomli_w.dumps(document(*joints)), encoding="utf-8")
    Path(folder, "tracer.py").write_text(TRACER, encoding="utf-8")
    return [str(Path(folder, "joints.toml")), "--plugin", str(Path(folder, "tracer.py"))]


def traced_processes():
    return {int(path.stem) for path in Path().glob("*.pid")}


def everything(report, formats=("json", "html", "xml", "xlsx")):
    """The content of each file that the report makes."""
    written = {}
    for suffix in formats:
        path = Path(f"everything.{suffix}")
        verifier.write(report, path)
        written[suffix] = content(path)
    return written


def content(path):
    if path.suffix == ".json":
        return json.loads(path.read_text(encoding="utf-8"))
    if path.suffix != ".xlsx":
        return path.read_text(encoding="utf-8").splitlines()
    with zipfile.ZipFile(path) as package:
        return {name: package.read(name) for name in package.namelist()}


def working_of(joint):
    """Every line of every result's working, and of the method's values."""
    lines = [[*joint.value_steps.values()], *(result.working.steps for result in joint.results if result.working)]
    return [
        [(step.symbol, step.description, repr(step.value), formula_text(step, joint.units)) for step in steps]
        for steps in lines
    ]
