"""Reading an input whole, and writing an output whole or not at all."""

import contextlib
import io
import os
import zipfile
import zlib
from collections.abc import Iterable, Iterator
from pathlib import Path

from verifier._errors import refusal

MAX_BYTES = 200_000_000
BYTES_IN_MEMORY = 16_000_000
"""Of a report's body that waits for its head. More goes to a temporary file."""
_INPUT_SUFFIXES = (".toml", ".py", ".csv", ".tsv", ".xlsx", ".xlsm", ".xls", ".xlsb", ".ods")


def read_bytes(path: Path, most: int = MAX_BYTES) -> bytes:
    try:
        with path.open("rb") as file:
            data = file.read(most + 1)
    except FileNotFoundError:
        raise refusal(path, "there is no such file. Check the name and the folder.") from None
    except (OSError, ValueError) as error:
        raise refusal(path, f"cannot be read: {_cause(error)}. Name a file that you may read.") from None
    if len(data) > most:
        raise refusal(path, f"is larger than the limit of {most // 1_000_000} MB. Split it into several files.")
    return data


def _cause(error: Exception) -> str:
    return str(getattr(error, "strerror", None) or error)


def same_file(one: Path, other: Path) -> bool:
    try:
        return one.samefile(other)
    except OSError:
        return os.path.realpath(one) == os.path.realpath(other)


def ensure_no_input(format: str, path: Path) -> None:
    """Refuse to put a report in place of what looks like someone's input, as `check --json *.toml` would."""
    try:
        with path.open("rb") if path.is_file() else io.BytesIO() as file:
            start = file.read(200)
            if format == "xlsx":
                is_input = b'<sheet name="Joints"' in zipfile.ZipFile(file).read("xl/workbook.xml")
            elif path.suffix.lower() == ".csv" and format not in ("json", "junit", "html", "record"):
                is_input = format == "forces" and start != b"" and b"joint,load,bolt,status," not in start
            else:
                is_input = start != b"" and path.suffix.lower() in _INPUT_SUFFIXES
    except (OSError, KeyError, ValueError, zipfile.BadZipFile, zlib.error):
        return
    if is_input:
        raise refusal(path, f"looks like an input, so no {format} report is written over it. Choose another name.")


def ensure_writable(path: Path, inputs: Iterable[Path] = ()) -> None:
    """Refuse a target that is an input, a folder, in no folder, or open in a spreadsheet program."""
    if any(same_file(path, source) for source in inputs):
        raise refusal(path, "is an input of this run, and is never written over. Choose another name.")
    if path.as_posix().startswith(("/dev/std", "/dev/fd/", "/proc/")):
        raise refusal(path, "is not a file. For standard output, use --json -.")
    try:
        if path.exists() and not path.is_file():
            raise refusal(path, "is not a file. Give the name of a file to write.")
        if not path.absolute().parent.is_dir():
            raise refusal(path, "its folder does not exist. Create the folder, or choose another.")
    except OSError as error:
        raise refusal(path, f"cannot be written: {_cause(error)}. Choose another name.") from None
    for lock in (path.with_name(f"~${path.name}"), path.with_name(f".~lock.{path.name}#")):
        if os.path.lexists(lock) and path.exists():
            raise refusal(
                path,
                "is open in Excel or LibreOffice. Close it and run again, or choose another name. "
                f'If it is not open, delete the leftover "{lock.name}".',
            )


@contextlib.contextmanager
def _unnamed(scratch: Path) -> Iterator[Path]:
    """On Linux, a file that gets the scratch name only once it is whole, so that even a hard kill leaves nothing."""
    try:
        descriptor = os.open(scratch.parent, getattr(os, "O_TMPFILE", 0) | os.O_RDWR, 0o666)
    except OSError:
        yield scratch
        _flush(scratch)
        return
    try:
        path = Path(f"/proc/self/fd/{descriptor}")
        yield path
        _flush(path)
        os.link(path, scratch, src_dir_fd=descriptor)  # With a descriptor given, Python follows the link in /proc.
    finally:
        os.close(descriptor)


def _flush(path: Path) -> None:
    with path.open("rb+") as file:
        os.fsync(file.fileno())


@contextlib.contextmanager
def replacing(path: Path, inputs: Iterable[Path] = (), named: bool = False) -> Iterator[Path]:
    """Yield a scratch file to fill. It takes the place of `path` only once it is whole and on disk.

    A `named` one is an ordinary file with the target's suffix, which other programs can open too.
    """
    ensure_writable(path, inputs)
    target = Path(os.path.realpath(path))
    scratch = target.with_name(f".verifier-{os.urandom(6).hex()}{target.suffix if named else '.tmp'}")
    try:
        if named or not os.path.isdir("/proc/self/fd"):  # noqa: PTH112
            yield scratch
            _flush(scratch)
        else:
            with _unnamed(scratch) as unnamed:
                yield unnamed
        if target.exists():
            scratch.chmod(target.stat().st_mode)
        scratch.replace(target)
    except PermissionError:
        raise refusal(
            path,
            "cannot be written. If it is open in Excel, close it; otherwise choose a folder that you may write to.",
        ) from None
    except OSError as error:
        raise refusal(path, f"cannot be written: {_cause(error)}. An earlier file of this name is unharmed.") from None
    finally:
        with contextlib.suppress(OSError):
            scratch.unlink()


def write_bytes(path: Path, data: bytes, inputs: Iterable[Path] = ()) -> None:
    with replacing(path, inputs) as scratch:
        scratch.write_bytes(data)
