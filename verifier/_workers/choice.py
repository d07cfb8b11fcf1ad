"""Which workers a run gets."""

import math
import os
from contextlib import AbstractContextManager, nullcontext
from pathlib import Path

from verifier._engine.project import Project
from verifier._workers.jobs import Workers, total_effort

MIN_EFFORT_OF_A_WORKER = 100
"""A worker takes about half as long to start."""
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
    if count < 2:
        return nullcontext()
    from verifier._workers.pool import local_workers

    return local_workers(count, optional=not jobs)


def _gainful(project: Project, passes: int) -> int:
    count = int(total_effort(project) * passes / MIN_EFFORT_OF_A_WORKER)
    return count if count < 2 else min(count, cores())
