"""A report does not depend on who worked it out."""

import datetime
import multiprocessing
import pickle
import threading
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest

import verifier
from joints import AD, document, link, ruleset, stud
from plants import everything, working_of
from support import CASES, EXAMPLES
from verifier import Margin, Sum, check, quantity, solved
from verifier._engine import batches

DAY = datetime.date(2026, 1, 1)


@pytest.fixture(scope="module")
def processes():
    with ProcessPoolExecutor(2, multiprocessing.get_context("spawn")) as pool:
        yield pool


@pytest.fixture(params=["processes", "threads"])
def executor(request):
    if request.param == "processes":
        yield request.getfixturevalue("processes")
        return
    with ThreadPoolExecutor(3) as pool:
        yield pool


@pytest.fixture
def small_batches(monkeypatch):
    monkeypatch.setattr(batches, "BATCH_CELLS", 16)


def same_report(project, executor, formats=("json", "html")):
    shared = verifier.verify(project, date=DAY, executor=executor)
    alone = verifier.verify(project, date=DAY)
    assert shared == alone
    assert everything(shared, formats) == everything(alone, formats)
    return shared


@pytest.mark.parametrize("name", ["failing.toml", "frame/en1993.toml", "vdi/machine.toml", "fatigue/crane.toml"])
def test_the_examples(name, executor):
    same_report(verifier.load(EXAMPLES / name), executor, ("json", "html", "xml", "xlsx"))


def test_formula_rules_tables_overrides_and_derating(processes):
    rules = CASES / "standards" / "support" / "acme.toml"
    report = same_report(verifier.load(CASES / "standards" / "company-standard.toml", ruleset=rules), processes)
    assert {"pass", "fail"} <= {r.status for j in report.joints for r in j.results if r.check.startswith("acme")}


def test_a_check_that_is_only_an_object_is_sent_along(processes):
    limit = quantity(30, "kN")
    cap = check("acme.cap", title="Cap")(lambda bolt: Margin(capacity=limit, demand=bolt.shear))
    joints = [link({"fx": 20}, id="a"), link({"fx": 40}, id="b")]
    report = same_report(verifier.load(document(*joints), plugins=[cap]), processes)
    assert [joint.result("acme.cap").factor for joint in report.joints] == [1.5, 0.75]


def test_a_check_that_cannot_travel_is_refused(processes):
    lock = threading.Lock()
    held = check("acme.held", title="Held")(lambda bolt: lock and Margin(factor=2))
    with pytest.raises(verifier.InputError, match="cannot be sent to a worker"):
        verifier.verify(verifier.load(document(link({"fx": 1})), plugins=[held]), executor=processes)


def test_an_answer_that_cannot_travel_is_worked_out_here(processes):
    def deep(bolt):
        return Margin(factor=2, note=type("Note", (str,), {})("local"))

    project = verifier.load(document(link({"fx": 1})), plugins=[check("acme.odd", title="Odd")(deep)])
    assert verifier.verify(project, executor=processes).joints[0].result("acme.odd").message == "local"


def test_a_shared_report_pickles_and_gives_its_forces(processes):
    report = verifier.verify(verifier.load(document(link({"fx": 20}))), executor=processes)
    assert next(forces.shear.item() for forces in report.forces("j")) == 20_000
    assert pickle.loads(pickle.dumps(report)).joints[0].inputs.loads[0].entries[0].value == 20_000


@pytest.mark.usefixtures("small_batches")
@pytest.mark.parametrize("row", [0, 57, 199])
def test_the_one_bad_load_of_a_large_joint_is_found_in_any_piece(row, executor):
    fx = np.full(200, 5e3)
    fx[row] = 200e3
    report = same_report(verifier.add_loads(verifier.load(document(link())), "j", fx=fx), executor)
    result = report.joints[0].result("bolt-shear")
    assert (result.status, result.working.row) == ("fail", row)
    assert result.demand in (pytest.approx(200e3), pytest.approx(200e3 / AD, rel=1e-5))
    assert report.joints[0].values["bolt_shear"] == pytest.approx(200e3)


@pytest.mark.usefixtures("small_batches")
@pytest.mark.parametrize("row", [0, 199])
def test_the_one_load_that_cannot_be_judged_is_found_in_any_piece(row, executor):
    mz = np.zeros(200)
    mz[row] = 1e5
    project = verifier.add_loads(verifier.load(document(link())), "j", fx=np.full(200, 5e3), mz=mz)
    joint = same_report(project, executor).joints[0]
    assert joint.verdict == "incomplete"
    assert joint.inputs.loads[row].name in joint.result("bolt-shear").message


@pytest.mark.usefixtures("small_batches")
def test_sums_and_checks_across_loads_see_every_piece(executor):
    def summed(bolt):
        return Sum(demand=bolt.shear / quantity(100, "kN"))

    def reduced(bolt):
        total = solved(lambda shear: shear.sum(axis=0, keepdims=True), bolt.shear, symbol="S", description="", unit="N")
        return Margin(capacity=quantity(100, "kN"), demand=total)

    plugins = [check("acme.sum", title="Sum")(summed), check("acme.all", title="All")(reduced)]
    project = verifier.add_loads(verifier.load(document(link()), plugins=plugins), "j", fx=np.arange(1.0, 201) * 10)
    joint = same_report(project, executor).joints[0]
    total = 10 * 200 * 201 / 2
    assert [joint.result(id).factor for id in ("acme.sum", "acme.all")] == pytest.approx([100e3 / total] * 2)


@pytest.mark.usefixtures("small_batches")
def test_histories_beside_factored_loads(executor):
    rules = ruleset('[check."en1993.fatigue"]', extends="en1993-1-8-2005")
    project = verifier.load(document(stud()), ruleset=Path(rules).resolve())
    steps = np.random.default_rng(1).uniform(0, 90e3, 300)
    project = verifier.add_loads(project, "j", fz=steps, level="service", repeats=1e4)
    project = verifier.add_loads(project, "j", fz=steps[:100] * 1.5, level="factored")
    assert same_report(project, executor).joints[0].values["damage"] > 0


@pytest.mark.parametrize("name", ["conveyor.toml", "frame/aisc360.toml", "vdi/machine.toml", "codes/test-stand.toml"])
def test_pieces_give_what_one_pass_over_the_batches_does(name, monkeypatch):
    project = verifier.load(EXAMPLES / name)
    random = np.random.default_rng(2)
    for id in project.joint_ids[:3]:
        forces = {key: random.uniform(-3e3, 3e3, 24) * (np.arange(24) > 11 + n) for n, key in enumerate(["fx", "fz"])}
        project = verifier.add_loads(project, id, **forces)
    monkeypatch.setattr(batches, "BATCH_CELLS", 2)
    in_pieces = verifier.verify(project, date=DAY)
    monkeypatch.setattr(batches, "MIN_BATCHES_IN_A_PIECE", 1e9)
    in_one = verifier.verify(project, date=DAY)
    assert in_pieces == in_one
    assert list(map(working_of, in_pieces.joints)) == list(map(working_of, in_one.joints))
