"""The tutorial and the figure of axes are true: their files and commands are taken from the pages, and run."""

import math
import re
import shlex
import subprocess
import tomllib
from pathlib import Path

import openpyxl
import pytest

import verifier
from signoff.sample import needs_ssh
from support import ROOT, cli

TUTORIAL = (ROOT / "docs" / "tutorial.md").read_text(encoding="utf-8")
BLOCKS = re.findall(r"```(\w+)\n(.*?)```", TUTORIAL, re.DOTALL)
BRACKET = Path("bracket.toml")


def edit_bracket(diff):
    for old, new in re.findall(r"^-(.*)\n\+(.*)", diff, re.MULTILINE):
        text = BRACKET.read_text(encoding="utf-8")
        assert text.count(old) == 1
        BRACKET.write_text(text.replace(old, new), encoding="utf-8")


def type_in(command, shown):
    """Run a command and return its exit code. Its output must be as shown, where `...` stands for any text."""
    program, *arguments = shlex.split(command)
    if program == "ssh-keygen":
        return subprocess.run([program, *arguments, "-N", ""], capture_output=True).returncode
    assert program == "verifier"
    ran = cli(*arguments)
    pattern = re.escape(shown).replace(re.escape("..."), ".*")
    assert re.fullmatch(pattern, ran.out, re.DOTALL), f"{command}\n{ran.out}{ran.err}"
    return ran.code


@needs_ssh
def test_following_the_tutorial_gives_what_it_shows():
    codes = []
    for language, block in BLOCKS:
        if language == "toml":
            BRACKET.write_text(block, encoding="utf-8")
        elif language == "diff":
            edit_bracket(block)
        elif language == "text":
            signers = block.replace("ssh-ed25519 AAAA...", Path("my_key.pub").read_text(encoding="utf-8"))
            Path("allowed_signers.txt").write_text(signers, encoding="utf-8")
        else:
            codes += [type_in(*step.split("\n", 1)) for step in re.split(r"^\$ ", block, flags=re.MULTILINE)[1:]]
    assert codes == [1, 1, 0, 0, 0, 0, 0, 1]

    fingerprint = re.search(r"Fingerprint +(\w+)", cli("verify", "bracket.record.json").out)[1]
    assert any(fingerprint in row for row in openpyxl.load_workbook("bracket.compliance.xlsx")["Summary"].values)


def test_the_hand_calculation_adds_up_and_agrees_with_the_tool():
    steps = re.findall(r"^\| [^|]+ \| ([^|]+) \| ([\d.]+)[^|]*\|$", TUTORIAL, re.MULTILINE)
    assert len(steps) == 7
    for calculation, printed in steps:
        python = calculation.translate(str.maketrans({"×": "*", "²": "**2", "√": "sqrt", "π": "pi"}))
        assert eval(python, {"sqrt": math.sqrt, "pi": math.pi}) == pytest.approx(float(printed), rel=5e-4)

    result = verifier.verify(verifier.load(tomllib.loads(BLOCKS[0][1]))).joint("bracket").result("bolt-shear")
    by_hand = [float(printed) for _, printed in steps[-3:]]
    assert [result.demand, result.capacity, result.factor] == pytest.approx(by_hand, rel=5e-4)


def lap_of_the_figure(load, sides=("loaded", "support")):
    page = (ROOT / "docs" / "input.md").read_text(encoding="utf-8")
    file = tomllib.loads(re.search(r"```toml\n(.*?)```", page, re.DOTALL)[1])
    [joint] = file["joint"]
    joint["load"] = [load]
    for plate, side in zip(joint["plate"], sides, strict=True):
        plate["side"] = side
    return verifier.verify(verifier.load(file))


# The bolts are at x = ±40 and y = ±30, so Σx² is 6,400 mm², Σy² 3,600 mm² and Σr² 10,000 mm². Forces are in kN.
@pytest.mark.parametrize("sides", [("loaded", "support"), ("support", "loaded")])
@pytest.mark.parametrize(
    ("load", "component", "on_each_bolt"),
    [
        ({"fx": 4}, "shear_x", [1, 1, 1, 1]),
        ({"fy": 4}, "shear_y", [1, 1, 1, 1]),
        ({"fz": 4}, "axial", [1, 1, 1, 1]),
        ({"mx": "120 N*m"}, "axial", [-1, -1, 1, 1]),
        ({"my": "160 N*m"}, "axial", [1, -1, 1, -1]),
        ({"mz": "1000 N*m"}, "shear_y", [-4, 4, -4, 4]),
        ({"fy": -4, "at": [0, 0, 30]}, "axial", [-1, -1, 1, 1]),
    ],
)
def test_loads_have_the_signs_of_the_figure_whichever_side_has_the_head(load, component, on_each_bolt, sides):
    [forces] = lap_of_the_figure(load, sides).forces("lap")
    assert getattr(forces, component)[0] / 1000 == pytest.approx(on_each_bolt)


@pytest.mark.parametrize(
    ("fx", "sides", "clear_distance"),
    [
        (60, ("loaded", "support"), 30 - 13.5 / 2),
        (-60, ("loaded", "support"), 80 - 13.5),
        (60, ("support", "loaded"), 80 - 13.5),
    ],
)
def test_the_figures_plates_tear_toward_their_free_ends_only_when_pulled(fx, sides, clear_distance):
    joint = lap_of_the_figure({"fx": fx}, sides).joint("lap")
    for plate, thickness in (("bar", 10), ("gusset", 12)):
        assert joint.result("edge-tear-out", plate).demand == pytest.approx(15_000 / (2 * thickness * clear_distance))
