"""The workers of a Dask scheduler. Dask gives the tasks of a lost worker to the others."""

import logging
import time
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from verifier._errors import refusal, shown
from verifier._workers.jobs import Workers

CONNECT_SECONDS = 10
PATIENCE = 60.0
"""Seconds for which the cluster may have no worker, as while one is starting."""
_LOGGERS = ("distributed", "distributed.client", "tornado", "asyncio", "concurrent.futures")
"""They log the traceback of each error that reaches us anyway."""


class _Watch:
    """Dask would wait for a worker for ever."""

    def __init__(self, client: Any) -> None:
        self.client = client
        self.last_seen = time.monotonic()
        self.last_asked = 0.0

    def threads(self) -> int:
        try:
            return sum(self.client.nthreads().values())
        except Exception as error:
            raise refusal("--cluster", "the scheduler is gone, so nothing was verified. Start it again.") from error

    def __call__(self) -> None:
        now = time.monotonic()
        if now - self.last_asked < 1:
            return
        self.last_asked = now
        if self.threads():
            self.last_seen = now
        elif now - self.last_seen > PATIENCE:
            message = f"the cluster has had no worker for {PATIENCE:g} s, so nothing was verified. Start one."
            raise refusal("--cluster", message)


def _client(address: str) -> Any:
    try:
        from distributed import Client
    except ImportError:
        raise refusal("--cluster", 'Dask is not installed. Install the tool with its extra "cluster".') from None
    for name in _LOGGERS:
        logging.getLogger(name).setLevel(logging.CRITICAL)
    try:
        return Client(address, timeout=CONNECT_SECONDS, set_as_default=False)  # type: ignore[no-untyped-call]
    except Exception as error:
        message = f"no Dask scheduler answers at {shown(address)}: {error}"
        raise refusal("--cluster", f"{message.rstrip('.')}. Give its address, such as tcp://HOST:8786.") from error


@contextmanager
def cluster_workers(address: str) -> Iterator[Workers]:
    with _client(address) as client, warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Sending large graph")
        watch = _Watch(client)
        yield Workers(client.get_executor(pure=False), max(watch.threads(), 2), watch)
