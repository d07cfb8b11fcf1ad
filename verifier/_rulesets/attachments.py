"""The files that a ruleset names beside itself. Each is among its sources, so that a record covers it."""

from pathlib import Path
from typing import TYPE_CHECKING

from verifier._errors import BadValueError, InputError, Place, shown, suggest
from verifier._files import MAX_BYTES, read_bytes
from verifier._model.joint import Source

if TYPE_CHECKING:
    from verifier._cells.grid import Sheet

MAX_LOGO_BYTES = 2_000_000

_PNG = (b"\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR", b"IEND")
_JPEG = (b"\xff\xd8\xff", b"\xff\xd9")
"""What a picture starts with, and the mark that ends it."""


def _is_one_cell(text: str) -> bool:
    """Tells the delimiter of a text file whose headers are not known. A comma may be a decimal mark."""
    return bool(text) and not any(delimiter in text for delimiter in ";\t|")


class Attachments:
    """Opens the files that one ruleset file names, and adds to the `sources` and `notes` of the whole ruleset.

    A file that is not there, or does not serve, raises `BadValueError`.
    """

    def __init__(self, folder: Path, sources: list[Source], notes: list[str]) -> None:
        self.folder = folder
        self.sources = sources
        self.notes = notes
        self._books: dict[str, tuple[Path, list[Sheet]]] = {}

    def _open(self, name: str, most: int = MAX_BYTES) -> Source:
        path = self.folder / name.replace("\\", "/")
        try:
            if not path.is_file():
                raise BadValueError(f"there is no file {shown(name)}. Its path is relative to the ruleset.")
            if path.stat().st_size > most:
                raise BadValueError(f"{shown(name)} is larger than the limit of {most // 10**6} MB. Use a smaller one.")
            source = Source(path, "ruleset", read_bytes(path, most))
        except (OSError, InputError):
            raise BadValueError(f"{shown(name)} cannot be read. Name a file that you may read.") from None
        self.sources.append(source)
        return source

    def logo(self, name: str) -> Source:
        logo = self._open(name, MAX_LOGO_BYTES)
        if not any(logo.data.startswith(start) and end in logo.data for start, end in (_PNG, _JPEG)):
            raise BadValueError(f"{shown(name)} is not a whole PNG or JPEG picture. Save it as one.")
        return logo

    def _book(self, name: str) -> "tuple[Path, list[Sheet]]":
        """A file's sheets that are not empty. It is read once, however many tables it holds."""
        from verifier._cells.books import read_sheets

        if name not in self._books:
            source = self._open(name)
            notes: list[str] = []
            sheets = read_sheets(source.data, str(source.path), notes, _is_one_cell)
            self.notes += [f"{source.path.name}: {note}" for note in notes]
            self._books[name] = source.path, [sheet for sheet in sheets if sheet.rows]
        return self._books[name]

    def sheet(self, name: str, wanted: str | None, usual: str) -> "tuple[Sheet, Place]":
        """The sheet that is `wanted`. If none is, the file's only sheet or the one with the `usual` name."""
        path, sheets = self._book(name)
        if not sheets:
            raise BadValueError(f"{shown(name)} is empty. Fill it in.")
        named = [sheet for sheet in sheets if sheet.name.strip().casefold() == (wanted or usual).casefold()]
        if len(sheets) == 1 and not (wanted and sheets[0].name):
            named = sheets
        if not named:
            hint = suggest(wanted or usual, [sheet.name for sheet in sheets])
            raise BadValueError(f"{shown(name)} has no sheet {shown(wanted or usual)}. Name one with sheet. {hint}")
        return named[0], Place(str(path), named[0].name)
