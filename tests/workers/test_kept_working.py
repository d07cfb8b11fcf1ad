"""A large run keeps only the working that its reports show, and any other can still be read."""

import itertools
import pickle

import pytest

import verifier
from joints import document, link
from plants import everything, working_of
from support import EXAMPLES
from verifier import Margin, Requirement, check
from verifier._report import kept


@pytest.fixture(params=["telling", "missed detailing"])
def as_a_large_run(request, monkeypatch):
    def verify(project):
        with monkeypatch.context() as patch:
            patch.setattr(kept, "MAX_JOINTS_IN_FULL", 0)
            if request.param != "telling":
                patch.setattr(kept, "MAX_JOINTS_LISTED", 0)
            return verifier.verify(project)

    return verify


@pytest.mark.parametrize("name", ["failing.toml", "vdi/machine.toml", "fatigue/crane.toml"])
def test_all_working_can_be_read_and_pickled(name, as_a_large_run):
    project = verifier.load(EXAMPLES / name)
    whole = verifier.verify(project)
    for report in (as_a_large_run(project), pickle.loads(pickle.dumps(as_a_large_run(project)))):
        assert report == whole
        assert list(map(working_of, report.joints)) == list(map(working_of, whole.joints))
        assert everything(report, ["xlsx"]) == everything(whole, ["xlsx"])


def test_working_that_would_differ_from_its_result_is_refused(as_a_large_run):
    calls = itertools.count(100)
    fickle = check("acme.fickle", title="Fickle")(lambda bolt: Margin(factor=next(calls)))
    joint = as_a_large_run(verifier.load(document(link({"fx": 20})), plugins=[fickle])).joints[0]
    assert joint.result("bolt-shear").working.outcome.value == pytest.approx(joint.result("bolt-shear").factor)
    with pytest.raises(verifier.InputError, match=r"acme\.fickle.*another result.*--jobs 1 --all-working"):
        _ = joint.result("acme.fickle").working.steps


def test_a_formula_too_deep_to_show_is_an_error_of_its_check(as_a_large_run):
    deep = check("acme.deep", title="Deep")(lambda bolt: Margin(capacity=bolt.shear, demand=sum([bolt.shear] * 5000)))
    project = verifier.load(document(link({"fx": 20})), plugins=[deep])
    assert verifier.verify(project).verdict == as_a_large_run(project).verdict == "fail"


def test_so_is_a_rule_too_deep_to_show(as_a_large_run):
    deep = check("acme.deep", title="Deep")(lambda bolt: Requirement(holds=sum([bolt.shear] * 5000) > 0))
    project = verifier.load(document(link({"fx": 20})), plugins=[deep])
    for report in (verifier.verify(project), as_a_large_run(project)):
        result = report.joints[0].result("acme.deep")
        assert (result.status, "RecursionError" in result.message) == ("error", True)
