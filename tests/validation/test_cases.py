import pytest

from cases import all_cases, joint_of, measured, results_of
from verifier._plugins.discovery import discover

CASES = all_cases()


@pytest.mark.parametrize("case", CASES, ids=lambda case: case.name)
def test_case(case):
    assert case.expectations
    ran = case.run()
    for want in case.expectations:
        if "exit" in want:
            assert str(ran.code) in want["exit"].split(","), ran.err
        elif "says" in want:
            assert want["says"].lower() in (ran.out + ran.err).replace(case.path.name, "").lower()
        elif "verdict" in want:
            assert joint_of(want, ran)["verdict"] == want["verdict"]
        elif "status" in want:
            found = {result["status"] for result in results_of(want, ran)}
            tolerated = set() if want["status"] == "not_applicable" else {"pass", "not_applicable"}
            assert want["status"] in found, want
            assert found <= tolerated | {want["status"]}, want
        elif isinstance(got := measured(want, ran), str):
            assert got == want["equals"]
        else:
            expected = float(want.get("factor") or want["equals"])
            assert got == pytest.approx(expected, rel=float(want.get("within", 0.01))), want


def test_every_textbook_check_has_a_reference_value():
    registry = discover()
    textbook = {id for id, check in registry.checks.items() if registry.owner_of(check) == "shigley"}
    textbook.discard("shigley.scope")
    covered = {want.get("check") for case in CASES for want in case.expectations if "factor" in want}
    assert textbook - covered == set()
