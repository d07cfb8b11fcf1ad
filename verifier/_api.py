"""Load and verify: the steps that the command line and Python callers share."""

import datetime
import os
from collections.abc import Mapping, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any

from verifier._engine.assembling import report_of
from verifier._engine.keeping import checked
from verifier._engine.project import Project
from verifier._engine.remedies import with_remedies
from verifier._engine.waivers import apply_waivers
from verifier._loader import Loader, PathLike
from verifier._plugins.discovery import discover
from verifier._report.kept import kept_working
from verifier._results.report import Report
from verifier._workers.choice import cores
from verifier._workers.jobs import Progress, Workers, each_joint

if TYPE_CHECKING:
    from concurrent.futures import Executor


def _several(items: Sequence[Any]) -> Sequence[Any]:
    """A lone name or path stands for a list of one."""
    return [items] if isinstance(items, str | os.PathLike) else items


def load(
    *sources: PathLike | Mapping[str, Any],
    ruleset: PathLike | None = None,
    plugins: Sequence[object] = (),
    loads: Sequence[PathLike] = (),
    mapping: PathLike | None = None,
    ignore: Sequence[str] = (),
) -> Project:
    """Read and validate joint files, or mappings of the same shape as a TOML one.

    `ruleset` is a name or a path, and wins over the files' own. `plugins` are paths of Python files, modules or
    checks, besides the installed ones. `loads` are tables of further load cases. `mapping` describes a company's
    register, and `ignore` names sheets and columns to leave out. Raises `InputError` with every fault that was found.
    """
    loader = Loader(discover(_several(plugins)), ruleset, mapping, _several(ignore), _several(loads))
    return loader.project(*loader.documents(sources))


def verify(project: Project, *, date: datetime.date | None = None, executor: "Executor | None" = None) -> Report:
    """Run every check on every joint. Waivers are judged on `date`, by default today.

    With a `concurrent.futures` `executor`, the work is shared among its workers, and the report is the same. It is
    left open. Raises `InputError` if a worker dies, or has another release or other plugins.
    """
    workers = None
    if executor is not None:
        workers = Workers(executor, getattr(executor, "_max_workers", None) or max(cores(), 2))
    return run(project, date, workers)


def run(
    project: Project,
    date: datetime.date | None,
    workers: Workers | None,
    all_working: bool = False,
    progress: Progress = lambda done: None,
) -> Report:
    contents = project._contents
    today = date or datetime.date.today()
    if isinstance(today, datetime.datetime):
        today = today.date()
    job = partial(checked, kept=kept_working(len(contents.joints), all_working))
    judged, waivers = apply_waivers(each_joint(project, job, workers, progress), contents.waivers, today)
    return report_of(project, with_remedies(contents.joints, judged, project._ruleset), today, waivers)
