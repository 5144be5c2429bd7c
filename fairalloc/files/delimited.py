"""CSV and its relatives."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice

from fairalloc import limits
from fairalloc.errors import InputError
from fairalloc.files.table import Row, Table, check_cells, tidy

_NAMES = {"\t": "tabs", ";": "semicolons", ",": "commas", "|": "bars", " ": "spaces"}
_DECLARED = re.compile(r'"?sep=([^"\n])"?[,;\t]*(?=\n)', re.IGNORECASE)
_QUOTED = re.compile(r'(?<![^\s,;|])"[^"]*+(?:""[^"]*+)*+"')


def read_delimited(source: str, text: str, encoding: str) -> Table:
    if declared := _DECLARED.match(text):  # Excel's way to name the separator
        separator, text = declared[1], text[declared.end() :]
    else:
        separator = _separator(text)
    if separator == " ":
        text = text.replace("\t", " ")
    check_cells(source, text.count(separator) + text.count("\n"))
    try:
        raw = list(_rows(source, text, separator))
    except InputError:  # perhaps there is padding around the quotes
        pad = "[ ]" if separator == "\t" else "[ \t]"
        around = rf"(?<!{pad}){pad}*+({_QUOTED.pattern}){pad}*+"
        raw = list(
            _rows(source, text if separator == " " else re.sub(around, r"\1", text), separator)
        )
    # A line with nothing but a remark on it is no part of the table.
    rows, titles = tidy(r for r in raw if not (r.cell(0)[:2] == "# " and len(r.filled) == 1))
    form = f"{encoding} text with {_NAMES.get(separator, repr(separator))}"
    return Table(source, form, rows, titles, semicolons=separator == ";")


def _separator(text: str) -> str:
    """The one that most lines use. A comma between digits may be a decimal comma."""
    votes: Counter[str] = Counter()
    bare = _QUOTED.sub("q", text[:2_000_000])
    for line in islice(filter(None, map(str.strip, io.StringIO(bare))), 1000):
        tabs = bool(re.search(r"[^,;\s] *+\t\s*+[^,;]", line))  # and not padding
        others = tabs or ";" in line
        commas = bool(re.search(r"(?<!\d),|,(?!\d)", line)) if others else "," in line
        found = {"\t": tabs, ";": ";" in line, ",": commas, "|": "|" in line}
        found[" "] = not any(found.values()) and " " in line
        votes.update(separator for separator in found if found[separator])
    return max(_NAMES, key=lambda separator: votes[separator]) if votes else ","


def _rows(source: str, text: str, separator: str) -> Iterator[Row]:
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True, strict=True)
    line, usual = 1, csv.field_size_limit(limits.FILE_BYTES)
    try:
        for cells in reader:
            yield Row(line, cells)
            line = reader.line_num + 1
    except csv.Error:
        raise InputError(
            f"{source}, line {line}: a quotation mark opens a cell, but none closes it at its end."
        ) from None
    finally:
        csv.field_size_limit(usual)
