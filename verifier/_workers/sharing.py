"""Divides a job into tasks for an executor, and gathers their answers in order."""

from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import BrokenExecutor, CancelledError, Future, ProcessPoolExecutor, ThreadPoolExecutor
from contextlib import contextmanager, suppress
from functools import partial
from queue import Empty, SimpleQueue
from typing import Any

from verifier._engine.batches import Piece, is_large
from verifier._engine.engine import in_turn
from verifier._engine.evaluation import PieceFindings
from verifier._engine.project import Project
from verifier._errors import InputError, refusal
from verifier._model.joint import JointSpec
from verifier._rulesets.ruleset import Ruleset
from verifier._workers.installation import SAME_EVERYWHERE
from verifier._workers.jobs import Answer, Job, Progress, UnfitWorkerError, Workers, done_here, effort, total_effort
from verifier._workers.tasks import Shipment, Task

MAX_EFFORT_OF_A_TASK = 25
"""Enough to hide the cost of sending it, and little enough that all workers end at about the same time."""
MIN_TASKS_OF_A_WORKER = 4
WATCH_SECONDS = 0.5
DIED = "a worker died, so nothing was verified. If the memory was full, use fewer workers."


class Sharing:
    """One project's work on some workers."""

    def __init__(self, project: Project, workers: Workers, progress: Progress) -> None:
        self.project = project
        self.workers = workers
        self.progress = progress
        self._in_threads = isinstance(workers.executor, ThreadPoolExecutor)
        self.shipment = Shipment(project, watch_variables=workers.optional)

    def each_joint(self, job: Job[Answer]) -> list[Answer]:
        """A joint goes to one worker, unless it is more than one worker's share. Then its pieces go to all.

        Threads get every large joint in pieces, since Ctrl-C must wait for their tasks.
        """
        joints = self.project._contents.joints
        share = total_effort(self.project) / self.workers.size
        most = 0 if self._in_threads else share
        divided = {index for index, joint in enumerate(joints) if is_large(joint) and effort(joint) > most}
        whole = [joint for index, joint in enumerate(joints) if index not in divided]
        bundles = _bundles(whole, min(share / MIN_TASKS_OF_A_WORKER, MAX_EFFORT_OF_A_TASK))
        tasks = [Task(self.shipment, partial(job, judge_pieces=in_turn), bundle) for bundle in bundles]
        done = self._run(tasks, lambda task: self.progress(sum(map(effort, task.joints))))
        answers = (answer for of_task in done for answer in of_task)
        return [
            done_here(job, joint, self.project._ruleset, self._judge_pieces, self.progress)
            if index in divided
            else next(answers)
            for index, joint in enumerate(joints)
        ]

    def _judge_pieces(
        self, joint: JointSpec, ruleset: Ruleset, pieces: Sequence[Piece], working: bool
    ) -> list[PieceFindings]:
        """A task for a process carries all the joint's loads, so these are few. A duty is long, and has its own."""
        duties = [index for index, piece in enumerate(pieces) if piece.group.duty and piece.judged]
        others = [index for index in range(len(pieces)) if index not in duties]
        count = len(others) if self._in_threads else min(self.workers.size, len(others))
        hands = [[index] for index in duties] + [others[first::count] for first in range(count)]
        jobs = [partial(_judged, pieces=[pieces[index] for index in hand], working=working) for hand in hands]
        done = self._run([Task(self.shipment, job, [joint]) for job in jobs], lambda task: None)
        by_index: dict[int, PieceFindings] = {}
        for hand, [findings] in zip(hands, done, strict=True):
            by_index.update(zip(hand, findings, strict=True))
        return [by_index[index] for index in range(len(pieces))]

    def _run(self, tasks: Sequence[Task], finished: Callable[[Task], None]) -> list[list[Any]]:
        """The answers of each task. If one cannot be had, there are none.

        Python's process pool hangs if it breaks while it holds a cancelled task. So it gets a few at a time, to finish.
        """
        executor = self.workers.executor
        is_pool = isinstance(executor, ProcessPoolExecutor)
        most_waiting = 3 * self.workers.size if is_pool else len(tasks)
        unsent = deque(range(len(tasks)))
        waiting: dict[Future[Any], int] = {}
        done: SimpleQueue[Future[Any]] = SimpleQueue()
        answers: list[list[Any]] = [[] for _ in tasks]
        try:
            while unsent or waiting:
                while unsent and len(waiting) < most_waiting:
                    index = unsent.popleft()
                    with _blamed_on_workers():
                        future = executor.submit(tasks[index])
                    waiting[future] = index
                    future.add_done_callback(done.put)
                future = self._next(done)
                index = waiting.pop(future)
                with _blamed_on_workers():
                    returned = future.result()
                answers[index] = tasks[index].answers(returned)
                finished(tasks[index])
        finally:
            if not is_pool:
                for future in waiting:
                    future.cancel()
        return answers

    def _next(self, done: SimpleQueue[Future[Any]]) -> Future[Any]:
        """Ctrl-C cannot leave a lock of this queue held, as it can in `concurrent.futures.wait`."""
        while True:
            self.workers.watch()
            with suppress(Empty):
                return done.get(timeout=WATCH_SECONDS)


def _judged(joint: JointSpec, ruleset: Ruleset, pieces: Sequence[Piece], working: bool) -> list[PieceFindings]:
    return list(in_turn(joint, ruleset, pieces, working))


def _bundles(joints: Sequence[JointSpec], limit: float) -> Iterator[list[JointSpec]]:
    """The joints in their order, a few at a time."""
    bundle: list[JointSpec] = []
    work = 0.0
    for joint in joints:
        if bundle and work + effort(joint) > limit:
            yield bundle
            bundle = []
            work = 0.0
        bundle.append(joint)
        work += effort(joint)
    if bundle:
        yield bundle


@contextmanager
def _blamed_on_workers() -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except BrokenExecutor as error:
        raise refusal("", DIED) from error
    except CancelledError as error:
        message = "a task was cancelled, as when a cluster's scheduler stops, so nothing was verified. Run it again."
        raise refusal("", message) from error
    except ImportError as error:
        message = f"a worker is refused: it has another release, or lacks a package ({error})."
        raise UnfitWorkerError(f"{message} {SAME_EVERYWHERE}") from error
    except Exception as error:
        message = f"a worker failed, so nothing was verified: {type(error).__name__}: {error}"
        raise refusal("", f"{message.rstrip('.')}. Run it again, or without workers.") from error
