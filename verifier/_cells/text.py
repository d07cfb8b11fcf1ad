"""Text files in the encodings that editors and spreadsheets save."""

import codecs

from verifier._errors import refusal

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_WINDOWS = "".join(bytes([byte]).decode("cp1252", "ignore") or "\ufffd" for byte in range(256))
"""Windows-1252 with its five gaps filled, so that a comment in another code page does not stop a file."""


def decode(data: bytes, name: str, notes: list[str]) -> str:
    """The text of a file, with `\\n` for every line end. A guess at a code page adds a note."""
    encoding = next((encoding for mark, encoding in _MARKS if data.startswith(mark)), None)
    if encoding is None and data[:200].count(0) > len(data[:200]) / 10:
        encoding = "utf-16-be" if data[:200:2].count(0) > data[1:200:2].count(0) else "utf-16-le"
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        if encoding or _mostly_utf8(data):
            line = data.count(b"\n", 0, error.start) + 1
            raise refusal(name, f"has a byte in line {line} that is not text. Mend it, and save as UTF-8.") from None
        text = codecs.charmap_decode(data, "strict", _WINDOWS)[0]
        notes.append(f"{name} is not UTF-8 and was read as Windows-1252. If names look wrong, save it as UTF-8.")
    if "\r" in text:
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    return text.rstrip("\x1a")


def _mostly_utf8(data: bytes) -> bool:
    """Text in a code page is seldom valid UTF-8 by chance."""
    text = data.decode("utf-8", "replace")
    broken = text.count("\ufffd")
    return len(text) - len(text.encode("ascii", "ignore")) - broken >= broken
