"""Which workers a run gets."""

import math
import os
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from pathlib import Path

from verifier._engine.batches import is_large
from verifier._engine.project import Project
from verifier._model.joint import JointSpec
from verifier._workers.jobs import Workers, effort, total_effort

MIN_EFFORT_OF_A_WORKER = 100
"""A worker takes about half as long to start."""
MAX_LOADS_IN_WORKERS = 600_000
"""Each process needs a copy of all the loads of a joint that it has a piece of, and so many take 0.3 GB."""
MAX_THREADS = 4
_CONTAINER_QUOTA = Path("/sys/fs/cgroup/cpu.max")


def cores() -> int:
    """Those that this process may use, which in a container can be far fewer than the machine has."""
    count = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    try:
        quota, period = map(int, _CONTAINER_QUOTA.read_text(encoding="ascii").split())
    except (OSError, ValueError):
        return count
    return min(count, math.ceil(quota / period))


def workers_for(
    project: Project, jobs: int | None, cluster: str | None, passes: int = 1
) -> AbstractContextManager[Workers | None]:
    """Those that were asked for, or else as many as gain. The job checks each joint about `passes` times."""
    if cluster is not None:
        from verifier._workers.cluster import cluster_workers

        return cluster_workers(cluster)
    count = jobs or _gainful(project, passes)
    if not jobs and (large := _large_joints_that_dominate(project)):
        count = min(count, MAX_LOADS_IN_WORKERS // max(len(joint.loads) for joint in large))
        if count < 2 and cores() > 1 and project._registry.all_built_in:  # A company's check may not suit threads.
            return _threads(min(cores(), MAX_THREADS))
    if count < 2:
        return nullcontext()
    from verifier._workers.pool import local_workers

    return local_workers(count, optional=not jobs)


def _gainful(project: Project, passes: int) -> int:
    count = int(total_effort(project) * passes / MIN_EFFORT_OF_A_WORKER)
    return count if count < 2 else min(count, cores())


def _large_joints_that_dominate(project: Project) -> list[JointSpec]:
    large = list(filter(is_large, project._contents.joints))
    return large if sum(map(effort, large)) > total_effort(project) / 2 else []


@contextmanager
def _threads(count: int) -> Iterator[Workers]:
    """They share the loads and start at once, but only NumPy's part of the work runs side by side."""
    from concurrent.futures import ThreadPoolExecutor

    with ThreadPoolExecutor(count) as threads:
        yield Workers(threads, count)
