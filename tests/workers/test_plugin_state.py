"""A plugin that rests on more than its own file gives no pass through a worker that it would not give here."""

import json
import multiprocessing
import os
import sys
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import pytest
import tomli_w

import verifier
from joints import document, link
from support import cli
from verifier._workers import choice, plugin_modules

CHECK = """
import json, os, pathlib, sys
from verifier import Margin, Requirement, check, hookimpl, quantity, skip_unless
HERE = pathlib.Path(__file__).parent
{head}

@check("acme.cap", title="Cap", required=1)
def cap(joint, bolt):
    {body}
    return Margin(capacity=quantity(limit, "kN"), demand=bolt.shear)
"""
JOINTS = document(*(link({"fx": 20}, id=f"j{number}") for number in range(4)))
"""Each has one bolt, so a limit of 30 kN passes and one of 5 kN fails."""


@pytest.fixture(scope="module")
def pool():
    """Its folder is not that of a test."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as running:
        running.submit(os.getpid).result()
        yield running


@pytest.fixture
def workers_by_default(monkeypatch):
    monkeypatch.setattr(choice, "MIN_EFFORT_OF_A_WORKER", 1)
    monkeypatch.setattr(choice, "cores", lambda: 2)


def write_plugin(head, body):
    Path("rules.py").write_text(CHECK.format(head=head, body=body))


def verdict(pool, joints=JOINTS):
    return verifier.verify(verifier.load(joints, plugins=["rules.py"]), executor=pool).verdict


def test_a_data_file_is_read_beside_the_plugin_and_anew_in_each_run(pool):
    write_plugin("LIMIT = float((HERE / 'limit.txt').read_text())", "limit = LIMIT")
    for limit, expected in (("30", "pass"), ("5", "fail")):
        Path("limit.txt").write_text(limit)
        assert verdict(pool) == expected


@pytest.mark.parametrize("where", ["head", "body"])
def test_a_worker_that_holds_an_old_helper_is_refused(where, monkeypatch):
    monkeypatch.setattr(sys, "path", [*sys.path])
    imports = "sys.path.insert(0, str(HERE)); import acme_limits"
    write_plugin(imports * (where == "head"), f"{imports}; limit = acme_limits.LIMIT")
    Path("acme_limits.py").write_text("LIMIT = 30")
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        assert verdict(pool) == "pass"
        Path("acme_limits.py").write_text("LIMIT = 5")
        sys.modules.pop("acme_limits", None)
        plugin_modules._hash_as_loaded.cache_clear()  # as in a new command
        try:
            with pytest.raises(verifier.InputError, match='its module "acme_limits" is not the one of this run'):
                verdict(pool)
        finally:
            sys.modules.pop("acme_limits", None)


READER = """
LIMITS = {}

@hookimpl
def register_readers():
    def read(path):
        content = json.loads(path.read_text())
        LIMITS.update(content.pop("limits"))
        return content
    return {".jnt": read}
"""


def test_what_a_reader_leaves_for_a_check_is_there_in_a_worker(pool):
    write_plugin(READER, "skip_unless(joint.id in LIMITS, 'No limit.'); limit = LIMITS[joint.id]")
    Path("plant.jnt").write_text(json.dumps(JOINTS | {"limits": {"j2": 5}}))
    project = verifier.load("plant.jnt", plugins=["rules.py"])
    report = verifier.verify(project, executor=pool)
    assert [joint.verdict for joint in report.joints] == ["pass", "pass", "fail", "pass"]
    Path("plant.jnt").write_text(json.dumps(JOINTS | {"limits": {}}))
    with pytest.raises(verifier.InputError, match=r"plant\.jnt, which a plugin's reader reads, is not the run's"):
        verifier.verify(project, executor=pool)


@pytest.mark.usefixtures("workers_by_default")
@pytest.mark.parametrize(
    ("head", "body"),
    [
        ("SEEN = set()", "SEEN.add(joint.id); limit = 30 if len(SEEN) < 4 else 5"),
        ("count = 0", "global count; count += 1; limit = 30 if count < 4 else 5"),
        ("", "global seen; seen = globals().get('seen') or joint.id; limit = 5 if seen + joint.id == 'j0j3' else 30"),
        ("open(HERE / 'lock', 'x').close()", "limit = 5 if joint.id == 'j3' else 30"),
    ],
    ids=["notes", "a counter", "a new variable", "loads only once"],
)
def test_a_plugin_that_does_not_suit_workers_gets_none_by_default(head, body):
    write_plugin(head, body)
    Path("joints.toml").write_text(tomli_w.dumps(JOINTS))
    ran = cli("check", "joints.toml", "--plugin", "rules.py", "--json", "-", "--no-workbook")
    assert [joint["verdict"] for joint in ran.json["joints"]] == ["pass", "pass", "pass", "fail"]


@pytest.mark.usefixtures("workers_by_default")
def test_a_reader_that_reads_only_once_gets_no_workers_by_default():
    once = READER.replace("        return content", "        open(HERE / 'lock', 'x').close()\n        return content")
    write_plugin(once, "limit = LIMITS.get(joint.id, 30)")
    Path("plant.jnt").write_text(json.dumps(JOINTS | {"limits": {"j3": 5}}))
    ran = cli("check", "plant.jnt", "--plugin", "rules.py", "--json", "-", "--no-workbook")
    assert [joint["verdict"] for joint in ran.json["joints"]] == ["pass", "pass", "pass", "fail"]
