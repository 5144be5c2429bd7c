"""From a path to bytes, and from bytes to text."""

import codecs
import re
import sys
from pathlib import Path
from typing import NamedTuple

from fairalloc import limits
from fairalloc.errors import InputError, TooLargeError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32", "UTF-32"),
    (codecs.BOM_UTF32_BE, "utf-32", "UTF-32"),
    (codecs.BOM_UTF16_LE, "utf-16", "UTF-16"),
    (codecs.BOM_UTF16_BE, "utf-16", "UTF-16"),
    (codecs.BOM_UTF8, "utf-8-sig", "UTF-8"),
)
_FOREIGN = {
    b"\xd0\xcf\x11\xe0": "an old or password-protected Excel file. Save it as plain xlsx or CSV",
    b"\x1f\x8b": "compressed with gzip. Unpack it first",
    b"%PDF-": "a PDF file. Save the table as xlsx or CSV",
}


class Source(NamedTuple):
    name: str
    data: bytes

    @property
    def suffix(self) -> str:
        return Path(self.name).suffix.lower()

    def text(self) -> tuple[str, str]:
        """The text, with every line ending in \\n, and the name of its encoding."""
        for start, kind in _FOREIGN.items():
            if self.data.startswith(start):
                raise InputError(f"{self.name}: this is {kind}.")
        for codec, label in self._encodings():
            try:
                text = self.data.decode(codec)
            except UnicodeDecodeError:
                continue
            if codec == "cp1252":
                self._check_western()
            if "\0" in text:
                break
            lines = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
            return lines.lstrip("\ufeff").rstrip("\x1a"), label
        raise InputError(
            f"{self.name}: this is not text in UTF-8, UTF-16 or Windows-1252. "
            "Save it as UTF-8 CSV, or as xlsx."
        )

    def _check_western(self) -> None:
        """Nearly any bytes decode as Windows-1252, so look for signs that it would garble them."""
        lenient = self.data.decode("utf-8", "replace")
        broken = lenient.count("\ufffd")
        whole = len(lenient) - broken - len(lenient.encode("ascii", "ignore"))
        if foreign := re.search(rb"[\x80-\xff]{5}|[\x80-\xff]{4}.{1,80}[\x80-\xff]{4}", self.data):
            line, cause = self.data.count(b"\n", 0, foreign.start()), "in another code page"
        elif 2 * whole >= broken:
            line, cause = lenient.count("\n", 0, lenient.index("\ufffd")), "in mixed encodings"
        else:
            return
        raise InputError(
            f"{self.name}, line {line + 1}: the text is {cause}, and neither plain UTF-8 nor "
            "Windows-1252. Save it as UTF-8 CSV, or as xlsx."
        )

    def _encodings(self) -> list[tuple[str, str]]:
        for mark, codec, label in _MARKS:
            if self.data.startswith(mark):
                return [(codec, label)]
        head = self.data[:4096]
        # In UTF-16 without its mark, the zeros are the high bytes of ASCII.
        if 16 * head.count(0) > len(head):
            little = head[1::2].count(0) > head[::2].count(0)
            return [("utf-16-le" if little else "utf-16-be", "UTF-16")]
        return [("utf-8", "UTF-8"), ("cp1252", "Windows-1252")]


def read_source(path: str | Path) -> Source:
    """A file's bytes, or those of standard input for `-`."""
    name = "standard input" if str(path) == "-" else str(path)
    try:
        if str(path) == "-":
            data = sys.stdin.buffer.read(limits.FILE_BYTES + 1)
        elif Path(path).stat().st_size > limits.FILE_BYTES:
            data = None
        else:
            with open(path, "rb") as file:
                data = file.read(limits.FILE_BYTES + 1)
    except OSError as error:
        raise InputError(f"{name}: {error.strerror}.") from None
    if data is None or len(data) > limits.FILE_BYTES:
        raise TooLargeError(
            f"{name}: the file is past the limit of {limits.FILE_BYTES >> 20} MiB. Split it, or "
            "pass the data to the Python functions."
        )
    return Source(name, data)
