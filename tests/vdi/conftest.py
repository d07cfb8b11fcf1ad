import tomllib

import pytest

from joints import without_none
from support import CASES
from verifier import load, verify

_FILES = {"B1": "b1-piston", "B2": "b2-coupling", "B3": "b3-flywheel", "B4": "b4-connecting-rod", "B5": "b5-cover"}
_FILES["ring"] = "b5-ring"


@pytest.fixture
def document():
    """The file of one of the guideline's examples, as data. `keys` replace the joint's own, and None removes one."""

    def make(name, material=None, grades=None, ruleset="vdi2230-2015", **keys):
        data = tomllib.loads((CASES / "vdi" / f"{_FILES[name]}.toml").read_text(encoding="utf-8"))
        data["units"]["moment"] = "N*m"
        data["material"] |= material or {}
        data["grade"] = data.get("grade", {}) | (grades or {})
        return data | {"ruleset": ruleset, "joint": [without_none(data["joint"][-1] | keys)]}

    return make


@pytest.fixture
def example(document):
    """The report of such a joint."""
    return lambda name, **changes: verify(load(document(name, **changes))).joints[0]


@pytest.fixture
def stack():
    """Plates that run on, from (material, thickness) or (material, thickness, further keys)."""
    return lambda *layers: [
        {"material": material, "thickness": thickness, "edges": "none", **dict(*more)}
        for material, thickness, *more in layers
    ]


@pytest.fixture
def assert_stopped():
    """Assert that a check is incomplete, with a message that holds these words, and that the joint does not pass."""

    def assert_(joint, check, words):
        result = joint.result(f"vdi2230.{check}")
        assert (result.status, words in result.message) == ("incomplete", True), result.message
        assert joint.verdict != "pass"

    return assert_
