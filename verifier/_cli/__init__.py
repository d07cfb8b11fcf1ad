"""The `verifier` command. Each subcommand is a thin module that is imported only when it runs."""

import contextlib
import gc
import importlib
import io
import os
import signal
import sys
import time
import traceback
from collections.abc import Callable, Sequence
from functools import partial

import click

from verifier._errors import InputError, fault_lines
from verifier._report.screen import printable_text
from verifier._version import __version__

COMMANDS = {
    "check": "check",
    "audit": "audit",
    "capacity": "design",
    "size": "design",
    "checks": "catalogue",
    "explain": "catalogue",
    "ruleset": "catalogue",
    "template": "convert",
    "convert": "convert",
    "draft-mapping": "draft",
    "new-plugin": "scaffold",
    "diff": "diff",
    "sign": "signoff",
    "verify": "signoff",
    "schema": "schema",
}
"""The module of each command, in the order of the help."""

NOTHING_VERIFIED = 2
INTERRUPTED = 130
SHELL_EXPANDS_WILDCARDS = os.name != "nt"


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, name: str) -> click.Command | None:
        if name not in COMMANDS:
            return None
        command: click.Command = getattr(
            importlib.import_module(f"{__name__}.{COMMANDS[name]}"), name.replace("-", "_")
        )
        return command

    def resolve_command(
        self, ctx: click.Context, args: list[str]
    ) -> tuple[str | None, click.Command | None, list[str]]:
        name, command, arguments = super().resolve_command(ctx, args)
        if command and not SHELL_EXPANDS_WILDCARDS:
            from verifier._cli.wildcards import expanded

            arguments = expanded(arguments, command)
        return name, command, arguments


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110})
@click.version_option(__version__, message="verifier %(version)s")
@click.option("--debug", is_flag=True, hidden=True)
def verifier(debug: bool) -> None:
    """Check bolted and riveted joints, and write a compliance workbook.

    \b
    Exit codes:
      0  every joint passes
      1  a check fails
      2  nothing was verified: bad input, ruleset, usage or plugin
      3  no check fails, but one could not be evaluated
    """


def run(arguments: Sequence[str]) -> int:
    """Run a command and return its exit code. No error ends in a traceback, or in 0 or 1."""
    return guarded(partial(_invoke, arguments), "--debug" in arguments, partial(_withdraw_reports, arguments))


def _invoke(arguments: Sequence[str]) -> int:
    with verifier.make_context("verifier", list(arguments)) as context:
        return int(verifier.invoke(context) or 0)


def _withdraw_reports(arguments: Sequence[str], started: float) -> None:
    """The arguments are read anew, since it may be they that were refused."""
    words = [word for word in arguments if word != "--debug"]
    if not words or words[0] not in ("check", "audit"):
        return
    from verifier._cli.leftovers import lenient_options, withdraw

    _, command, rest = verifier.resolve_command(click.Context(verifier), words)
    assert command
    withdraw(lenient_options(command, rest), started)


def guarded(job: Callable[[], int], debug: bool, withdraw: Callable[[float], None]) -> int:
    """The job's exit code, or that of what stopped it. If an error did, `withdraw` gets the time of the start."""
    started = time.time()
    try:
        code = job()
        sys.stdout.flush()
        return code
    except click.exceptions.Exit as done:
        return done.exit_code
    except click.ClickException as error:
        error.show()
    except (KeyboardInterrupt, click.Abort):
        print("\nInterrupted. No file was left half written.", file=sys.stderr)
        return INTERRUPTED
    except BrokenPipeError:
        with contextlib.suppress(OSError, ValueError):
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return NOTHING_VERIFIED
    except Exception as error:
        if debug:
            traceback.print_exc()
        _complain(error)
    withdraw(started)
    return NOTHING_VERIFIED


def _complain(error: Exception) -> None:
    if isinstance(error, InputError):
        lines = fault_lines(error.faults)
    elif isinstance(error, MemoryError | OSError):
        lines = [f"error: {str(error) or 'the memory is full'}. Free some room, or split the input."]
    else:
        lines = [f"error: a fault in verifier itself: {type(error).__name__}: {error}. --debug shows where."]
    print(printable_text("\n".join(lines)), file=sys.stderr)


def prepare_process() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # A pipe on Windows has a code page, in which two different names could both become "????".
            stream.reconfigure(encoding=stream.encoding if stream.isatty() else "utf-8", errors="replace")
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # so that a polite kill cleans up as Ctrl-C does
    gc.set_threshold(5_000_000)  # a run makes many objects and next to no cycles
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # threads are slow to start, and thin matrices gain nothing


def main() -> None:
    prepare_process()
    code = run(sys.argv[1:])
    gc.freeze()  # or Python searches them all for cycles once more as it exits
    sys.exit(code)
