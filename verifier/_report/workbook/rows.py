"""The XML of a sheet's rows. It waits in a temporary file once it is large, since its sheet's head is written last."""

import tempfile
from collections.abc import Iterator
from functools import partial

from verifier._files import BYTES_IN_MEMORY

_ROWS_AT_ONCE = 2_000
_BYTES_AT_ONCE = 1_000_000


def _row_xml(number: int, cells: str, height: float) -> str:
    return f'<row r="{number}" ht="{height:g}" customHeight="1">{cells}</row>'


class Rows:
    """Rows are added at the end, and only the first can be replaced. `heights` are in points."""

    def __init__(self) -> None:
        self.heights: list[float] = []
        self._first = ""
        self._file = tempfile.SpooledTemporaryFile(BYTES_IN_MEMORY)  # noqa: SIM115 (see `close`)
        self._latest: list[str] = []

    def add(self, cells: str, height: float) -> None:
        self.heights.append(height)
        number = len(self.heights)
        if number == 1:
            self.replace_first(cells, height)
            return
        self._latest.append(_row_xml(number, cells, height))
        if not number % _ROWS_AT_ONCE:
            self._file.write("".join(self._latest).encode())
            self._latest.clear()

    def replace_first(self, cells: str, height: float) -> None:
        self.heights[0] = height
        self._first = _row_xml(1, cells, height)

    def read(self) -> Iterator[bytes]:
        yield self._first.encode()
        self._file.seek(0)
        yield from iter(partial(self._file.read, _BYTES_AT_ONCE), b"")
        yield "".join(self._latest).encode()

    def close(self) -> None:
        self._file.close()
