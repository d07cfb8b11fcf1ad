"""Worker processes on this machine, which never outlive the run."""

import gc
import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ProcessPoolExecutor
from contextlib import contextmanager
from typing import Any

from verifier._errors import refusal
from verifier._workers.jobs import Workers
from verifier._workers.sharing import DIED

MAX_ON_WINDOWS = 61
"""It cannot wait for more processes at once."""


class _Pool(ProcessPoolExecutor):
    """It spawns on every system: a fork would copy the locks of other threads, and all that the run has read."""

    def __init__(self, size: int) -> None:
        context = multiprocessing.get_context("spawn")
        super().__init__(size, context, initializer=_start_worker, initargs=(gc.get_threshold(),))
        self._started = self._processes
        self._tasks = self._call_queue  # type: ignore[attr-defined]
        self._answers = self._result_queue

    def submit(self, task: Callable[..., Any], /, *arguments: Any, **keywords: Any) -> Future[Any]:
        with _interrupt_held_back():
            return super().submit(task, *arguments, **keywords)

    def watch(self) -> None:
        """The pool itself does not notice a worker that dies while it is answering."""
        if not all(process.is_alive() for process in list(self._started.values())):
            raise refusal("", DIED)

    def kill(self) -> None:
        """Without waiting for the tasks. Closing our ends of the workers' pipes ends any wait for half a message."""
        processes = list(self._started.values())
        for process in processes:
            process.kill()
        for process in processes:
            process.join()
        self._answers._writer.close()  # type: ignore[attr-defined]
        self._tasks._reader.close()
        self.shutdown()


@contextmanager
def _interrupt_held_back() -> Iterator[None]:
    """A process that starts meanwhile inherits this, so Ctrl-C cannot reach it before it has learnt to ignore it."""
    if sys.platform == "win32":
        yield
        return
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _start_worker(gc_threshold: tuple[int, int, int]) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # The parent stops its workers.
    sys.stdout = sys.stderr  # What a plugin prints must not land among the verdicts.
    os.dup2(2, 1)
    gc.set_threshold(*gc_threshold)
    threading.Thread(target=_end_with_parent, daemon=True).start()


def _end_with_parent() -> None:
    parent = multiprocessing.parent_process()
    assert parent
    parent.join()
    os._exit(1)


@contextmanager
def local_workers(count: int, optional: bool) -> Iterator[Workers]:
    size = min(count, MAX_ON_WINDOWS) if sys.platform == "win32" else count
    pool = _Pool(size)
    try:
        yield Workers(pool, size, pool.watch, optional)
    except BaseException:
        pool.kill()
        raise
    pool.shutdown()
