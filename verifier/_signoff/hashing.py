"""The hashes of a record. Stored records depend on every detail here, so none may change within a format."""

import codecs
import hashlib
import json
import sys
from collections.abc import Mapping
from pathlib import Path
from typing import Any

_WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_PLUGIN_FILES = (".py", ".toml", ".json", ".csv", ".tsv", ".xlsx", ".xlsm", ".xls", ".xlsb", ".ods")
"""Code and data. Compiled files and documents differ from one way of installing to the next."""
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)


def _encoding(data: bytes) -> str:
    """One that finds the line ends and gives the same bytes back. Latin-1 does so for UTF-8 and any code page."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    if b"\0" in data[:200]:
        return "utf-16-be" if data[:200:2].count(0) > data[1:200:2].count(0) else "utf-16-le"
    return "latin-1"


def _with_plain_line_ends(data: bytes) -> bytes | None:
    """None where the file is not text."""
    if data.startswith(_WORKBOOKS):
        return None
    encoding = _encoding(data)
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError:
        return None
    if "\0" in text:
        return None
    return text.replace("\r\n", "\n").replace("\r", "\n").encode(encoding) if "\r" in text else data


def file_hash(data: bytes) -> dict[str, Any]:
    """Text is hashed with LF for every line end, so that a checkout on Windows has the same hash."""
    text = _with_plain_line_ends(data)
    return {"sha256": hashlib.sha256(data if text is None else text).hexdigest(), "text": text is not None}


def package_hash(home: Path) -> str:
    """The hash of the names and contents of a package's files, or of a lone module."""
    files = {home.name: home}
    if home.is_dir():
        files = {path.relative_to(home).as_posix(): path for path in home.rglob("*")}
    hashes = {
        name: file_hash(path.read_bytes())["sha256"]
        for name, path in files.items()
        if path.suffix.lower() in _PLUGIN_FILES and path.is_file()
        if not any(step.startswith((".", "~$")) for step in name.split("/"))
    }
    return hashlib.sha256(json.dumps(hashes, sort_keys=True).encode()).hexdigest()


def code_hash(module: str) -> str:
    """That of the outermost package around an imported module, or "" if it has no file.

    A namespace is shared with others, so it is passed.
    """
    steps = module.split(".")
    for depth in range(1, len(steps) + 1):
        outer = sys.modules.get(".".join(steps[:depth]))
        if file := getattr(outer, "__file__", None):
            return package_hash(Path(file).parent if hasattr(outer, "__path__") else Path(file))
    return ""


def fingerprint(record: Mapping[str, Any]) -> str:
    """The hash of all that a record says, besides its own fingerprint."""
    content = {key: value for key, value in record.items() if key != "fingerprint"}
    return hashlib.sha256(json.dumps(content, sort_keys=True, separators=(",", ":")).encode()).hexdigest()
