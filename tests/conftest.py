import gc
import os
import sys

import pytest
from hypothesis import HealthCheck, Phase, settings

from verifier._plugins import discovery

# Shrinking a whole joint takes minutes, so a failing example is shown as it was drawn.
settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    phases=[Phase.explicit, Phase.generate],
    deadline=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")

# Many tests start Python afresh, and each start would compile the whole package again.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
sys.dont_write_bytecode = False


def pytest_collection_finish():
    """The thousands of collected tests live to the end, so the garbage collector need not walk them, or often."""
    gc.collect()
    gc.freeze()
    gc.set_threshold(100_000)


@pytest.fixture(autouse=True, scope="session")
def one_search_for_plugins():
    """Each run reads the entry points of every installed package. A test that adds a package changes the path."""
    search, path = discovery._entry_points, list(sys.path)
    installed = search()
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(discovery, "_entry_points", lambda: list(installed) if sys.path == path else search())
        yield


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    """Each test works in its own empty folder."""
    monkeypatch.chdir(tmp_path)
