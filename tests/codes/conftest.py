from pathlib import Path

import pytest

from joints import without_none
from verifier import load, verify


@pytest.fixture
def judge():
    """Check one joint under a built-in ruleset, with the TOML text `settings` on top of it."""

    def run(ruleset, joint, settings="", **tables):
        if settings:
            Path("own.toml").write_text(f'extends = "{ruleset}"\n{settings}', encoding="utf-8")
            ruleset = "own.toml"
        joint = without_none({"id": "joint", **joint})
        joint |= {key: [without_none(row) for row in joint[key]] for key in ("plate", "load") if key in joint}
        return verify(load({**tables, "joint": [joint]}, ruleset=ruleset)).joints[0]

    return run
