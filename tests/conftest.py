import functools
import gc
import inspect
import os
import sys

import pytest
from hypothesis import HealthCheck, Phase, settings

# Before NumPy loads: each core already has a process of tests, and idle threads would spin beside them.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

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


class Shared:
    """A search for the installed plugins, whose result the tests share. It would take a fifth of each small run.

    A test gets its own if it names a plugin, puts one on the path, or takes `monkeypatch` and so may alter one.
    """

    allowed = True

    def __init__(self, search):
        self.search, self.cached, self.path = search, functools.cache(search), list(sys.path)

    def __call__(self, *extra):
        if any(extra) or sys.path != self.path or not self.allowed:
            return self.search(*extra)
        return self.cached()


discovery._entry_points = Shared(discovery._entry_points)
discovery.discover = Shared(discovery.discover)


@pytest.fixture(autouse=True)
def with_shared_plugins(request):
    Shared.allowed = "monkeypatch" not in inspect.signature(request.function).parameters


def pytest_collection_finish():
    """The thousands of collected tests live to the end, so the garbage collector need not walk them, or often."""
    gc.collect()
    gc.freeze()
    gc.set_threshold(100_000)


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    """Each test works in its own empty folder."""
    monkeypatch.chdir(tmp_path)
