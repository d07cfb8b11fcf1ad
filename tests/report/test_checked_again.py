"""A large run checks a joint again when working that it did not keep is read. Writers must do that to few joints."""

from pathlib import Path

import pytest
import tomli_w

import verifier
from report.shown import shown
from report.test_large_runs import UNITS, WAIVER, lap
from support import cli
from verifier import Margin, check
from verifier._engine import keeping
from verifier._report import kept, selection, terminal
from verifier.report import JointReport


@check("acme.own", title="Own method", required=1)
def own_method(joint, bolt):
    joint.report("doubled", (2 * bolt.shear).named("V_2", "Twice the shear"))
    return Margin(factor=100)


def cramped(id):
    """It misses only a detailing rule, whose finding names what its working measures."""
    joint = lap(id, 1)
    joint["plate"][0]["edge_distance"] = 20
    return joint


def plant():
    """Bearing governs all but the cramped joint: the higher its load, the worse it is."""
    joints = [lap(f"J{force}", force) for force in range(30, 36)]
    joints += [lap("bad", 60), lap("worse", 65), lap("worst", 70), lap("waived", 50), cramped("cramped")]
    return verifier.load({"units": UNITS, "joint": joints, "waiver": [WAIVER]}, plugins=[own_method])


@pytest.fixture
def limits(monkeypatch):
    def set_limits(listed):
        for module in (kept, selection, terminal):
            monkeypatch.setattr(module, "MAX_JOINTS_IN_FULL", 3)
        for module in (kept, selection):
            monkeypatch.setattr(module, "MAX_JOINTS_LISTED", listed)
        monkeypatch.setattr(selection, "MAX_FLAGGED", 2)
        monkeypatch.setattr(selection, "MAX_OTHERS", 2)
        monkeypatch.setattr(selection, "MAX_CHARTED", 1)
        monkeypatch.setattr(terminal, "MAX_EXPLAINED", 6)

    return set_limits


@pytest.fixture
def checked(monkeypatch):
    """The id of a joint for each time that it is checked."""
    ids = []
    evaluate = keeping.evaluate

    def counting(joint, *arguments, **options):
        ids.append(joint.id)
        return evaluate(joint, *arguments, **options)

    monkeypatch.setattr(keeping, "evaluate", counting)
    return ids


LISTED = ["J34", "J35", "worse", "worst"]
FLAGGED = ["bad", "cramped", "waived", "worse", "worst"]


@pytest.mark.parametrize(
    ("format", "expected"),
    [("xlsx", LISTED), ("html", LISTED), ("terminal", ["J35", *FLAGGED]), ("json", []), ("xml", [])],
)
def test_a_very_large_run_checks_again_once_each_joint_that_is_shown_in_full(limits, checked, format, expected):
    limits(listed=5)
    report = verifier.verify(plant())
    checked.clear()
    assert "cramped" in shown(report, format)
    assert sorted(checked) == expected


@pytest.mark.parametrize(
    ("format", "expected"), [("xlsx", ["worst"]), ("html", FLAGGED), ("terminal", []), ("json", []), ("xml", [])]
)
def test_a_large_run_checks_again_only_the_joints_that_have_charts(limits, checked, format, expected):
    limits(listed=11)
    report = verifier.verify(plant())
    checked.clear()
    assert "cramped" in shown(report, format)
    assert sorted(checked) == expected


@pytest.mark.parametrize("format", ["xlsx", "html", "json", "xml"])
def test_a_very_large_run_makes_inputs_and_geometry_only_for_those_joints(monkeypatch, limits, format):
    limits(listed=5)
    monkeypatch.setattr(selection, "MAX_FLAGGED", 5)
    report = verifier.verify(plant())
    asked = set()
    for name in ("inputs", "geometry", "drawn_load"):
        get = getattr(JointReport, name).__get__
        monkeypatch.setattr(JointReport, name, property(lambda joint, get=get: asked.add(joint.id) or get(joint)))
    shown(report, format)
    assert asked <= {*LISTED, *FLAGGED}


@pytest.mark.parametrize(("options", "times"), [((), [1, 1, 1, 1, 2, 2]), (("--all-working",), [1] * 6)])
def test_a_record_needs_no_working_and_all_working_comes_from_the_first_run(limits, checked, options, times):
    limits(listed=5)
    ids = [f"J{force}" for force in range(30, 36)]
    Path("joints.toml").write_text(tomli_w.dumps({"units": UNITS, "joint": [lap(id, int(id[1:])) for id in ids]}))
    cli("check", "joints.toml", "--record", "record.json", "--junit", "out.xml", "--json", "out.json", *options)
    assert [checked.count(id) for id in ids] == times
