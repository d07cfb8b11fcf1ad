"""The options that several commands share."""

import datetime
import sys
from collections.abc import Callable
from contextlib import AbstractContextManager
from pathlib import Path
from typing import Any, TypeVar

import click

from verifier._cli.progress import working
from verifier._engine.project import Project
from verifier._errors import refusal
from verifier._files import ensure_no_input, ensure_writable, replacing
from verifier._loader import Loader
from verifier._plugins.discovery import Registry, discover
from verifier._report.data import json_pieces
from verifier._workers.choice import workers_for
from verifier._workers.jobs import Workers

Command = TypeVar("Command", bound=Callable[..., Any])
MAX_JOBS = 1024
PATH = click.Path(path_type=Path, readable=False)


def together(*decorators: Callable[[Any], Any]) -> Callable[[Command], Command]:
    def apply(command: Command) -> Command:
        for decorator in reversed(decorators):
            command = decorator(command)
        return command

    return apply


plugin_options = together(
    click.option(
        "--plugin", "plugins", multiple=True, type=PATH, metavar="FILE.py", help="Load checks from this file too."
    ),
    click.option("--debug", is_flag=True, help="Show the traceback of a check or plugin that raises."),
)
ruleset_options = together(
    click.option("--ruleset", metavar="NAME_OR_PATH", help="Judge by this ruleset, whatever the file names."),
    plugin_options,
)
reading_options = together(
    ruleset_options,
    click.option(
        "--mapping", metavar="NAME_OR_PATH", help="Read a company's register or a program's export as it is laid out."
    ),
    click.option("--ignore", multiple=True, metavar="NAME", help="Leave out the sheet or column of this name."),
)
input_options = together(
    click.argument("files", nargs=-1, required=True, type=PATH),
    click.option(
        "--loads", multiple=True, type=PATH, metavar="TABLE", help="Add load cases from a CSV file or workbook."
    ),
    reading_options,
)
worker_options = together(
    click.option(
        "--jobs",
        type=click.IntRange(1, MAX_JOBS),
        metavar="N",
        help="Worker processes; 1 starts none. Default: one for each core, in a large run.",
    ),
    click.option("--cluster", metavar="ADDRESS", help="Use the workers of this Dask scheduler."),
)
date_option = click.option(
    "--date", type=click.DateTime(["%Y-%m-%d"]), metavar="YYYY-MM-DD", help="Judge waivers on this day, not today."
)
force_option = click.option("--force", is_flag=True, help="Replace the file if it exists.")
json_option = click.option("--json", "json_path", type=PATH, metavar="PATH", help="Write JSON; - prints only JSON.")


def registry_of(options: dict[str, Any]) -> Registry:
    with working("Loading plugins"):
        return discover(options["plugins"])


def loader_of(options: dict[str, Any]) -> Loader:
    return Loader(
        registry_of(options),
        options["ruleset"],
        options["mapping"],
        options["ignore"],
        options.get("loads", ()),
    )


def project_of(options: dict[str, Any]) -> Project:
    loader = loader_of(options)
    with working("Reading"):
        return loader.project(*loader.documents(options["files"]))


def workers_of(options: dict[str, Any], project: Project, passes: int = 1) -> AbstractContextManager[Workers | None]:
    if options["jobs"] and options["cluster"] is not None:
        raise click.UsageError("--jobs starts workers here, and --cluster uses others. Keep one.")
    return workers_for(project, options["jobs"], options["cluster"], passes)


def date_of(options: dict[str, Any]) -> datetime.date | None:
    return options["date"].date() if options["date"] else None


def ensure_replaceable(target: Path, force: bool, inputs: list[Path]) -> None:
    ensure_writable(target, inputs)
    if target.exists() and not force:
        raise refusal(target, "exists already. Choose another name, or replace it with --force.")


def only_json(path: Path | None) -> bool:
    return str(path) == "-"


def emit_json(data: Callable[[], object], path: Path | None, inputs: list[Path]) -> None:
    if only_json(path):
        sys.stdout.writelines(json_pieces(data()))
    elif path:
        ensure_no_input("json", path)
        with replacing(path, inputs) as scratch, scratch.open("wb") as file:
            file.writelines(piece.encode() for piece in json_pieces(data()))
