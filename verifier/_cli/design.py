"""`verifier capacity` and `verifier size`: the two questions that follow a verdict."""

import datetime
from functools import partial
from typing import Any

import click

from verifier._cli.options import (
    emit_json,
    input_options,
    json_option,
    only_json,
    project_of,
    worker_options,
    workers_of,
)
from verifier._cli.progress import working
from verifier._engine import sizing
from verifier._engine.assembling import report_of
from verifier._engine.capacity import capacity as capacity_of
from verifier._engine.project import Project
from verifier._report.design import capacity_data, show_capacities, show_sizes, sizing_data
from verifier._report.screen import Screen
from verifier._results.report import EXIT_CODES, worst_verdict
from verifier._workers.jobs import Answer, Job, each_joint, total_effort

PASSES_OF_A_SEARCH = 5
"""About how often it checks a joint."""


def _searched(what: str, search: Job[Answer], project: Project, options: dict[str, Any]) -> list[Answer]:
    with workers_of(options, project, PASSES_OF_A_SEARCH) as workers, working(what, total_effort(project)) as advance:
        return each_joint(project, search, workers, advance)


@click.command()
@input_options
@worker_options
@json_option
def capacity(**options: Any) -> int:
    """Find the largest multiple of its loads that each joint carries.

    Waivers do not count. The exit code is that of the joints under their stated loads.
    """
    project = project_of(options)
    answers = _searched("Solving", capacity_of, project, options)
    report = report_of(project, [answer.stated for answer in answers], datetime.date.today())
    emit_json(lambda: capacity_data(report, answers), options["json_path"], project._input_paths)
    if not only_json(options["json_path"]):
        show_capacities(Screen(), report, project._contents.joints, answers)
    return report.exit_code


@click.command()
@input_options
@click.option(
    "--vary", type=click.Choice(["fastener", "count"]), default="fastener", show_default=True, help="What may change."
)
@worker_options
@json_option
def size(**options: Any) -> int:
    """Find the smallest fastener, or the fewest, with which each joint passes.

    Waivers do not count. The exit code is 0 if every joint has an answer.
    """
    project = project_of(options)
    answers = _searched("Sizing", partial(sizing.size, vary=options["vary"]), project, options)
    report = report_of(project, [answer.passing.report for answer in answers if answer.passing], datetime.date.today())
    emit_json(lambda: sizing_data(report, answers), options["json_path"], project._input_paths)
    if not only_json(options["json_path"]):
        show_sizes(Screen(), report, answers)
    return EXIT_CODES[worst_verdict(answer.verdict for answer in answers)]
