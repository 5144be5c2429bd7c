"""Excel workbooks, through openpyxl."""

import io
import re
import warnings
from collections.abc import Iterator, Mapping, Sequence
from contextlib import closing
from typing import Any
from zipfile import ZipFile

from fairalloc import limits
from fairalloc.errors import InputError, TooLargeError
from fairalloc.files.numbers import Typed
from fairalloc.files.source import Source
from fairalloc.files.table import Row, Table, check_cells, tidy
from fairalloc.phrases import quote

START = b"PK\x03\x04"
CELL_CHARACTERS = 32_767  # Excel's limit

# The format spells a character that XML forbids as _x001B_, and a literal "_x" as _x005F_x.
_CODE = re.compile(r"_x(00[01][0-9A-F]|005F|FFF[EF])_", re.IGNORECASE)
_NEEDS_CODE = re.compile(r"[\x00-\x08\x0b-\x1f\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4})")


def read_workbook(source: Source) -> Table:
    """The first visible sheet that holds a table."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which do not matter
            return _read(source)
    except (InputError, TooLargeError):
        raise
    except Exception as error:  # a damaged file can make zipfile and openpyxl raise anything
        raise InputError(
            f"{source.name}: this is not an xlsx workbook that can be read "
            f"({type(error).__name__}). Save it again as xlsx or CSV."
        ) from None


def _read(source: Source) -> Table:
    from openpyxl import load_workbook

    with ZipFile(io.BytesIO(source.data)) as archive:
        # zipfile never unpacks more than the sizes that the archive states.
        if sum(part.file_size for part in archive.infolist()) > limits.WORKBOOK_BYTES:
            raise TooLargeError(
                f"{source.name}: unpacked, the workbook is past the limit of "
                f"{limits.WORKBOOK_BYTES >> 20} MiB. Save the sheet as CSV."
            )
        sheets = (name for name in archive.namelist() if "worksheets/" in name)
        formulas = any(re.search(rb"[<:]f[ >]", archive.read(name)) for name in sheets)

    def load(data_only: bool) -> Any:
        return closing(load_workbook(io.BytesIO(source.data), True, data_only=data_only))

    with load(True) as book, load(False) if formulas else closing(book) as written:
        visible = [sheet for sheet in book.worksheets if sheet.sheet_state == "visible"]
        for sheet in visible:
            rows, titles = tidy(
                _rows(source.name, sheet, written[sheet.title] if formulas else None)
            )
            if any(len(row.filled) > 1 for row in rows):
                width = max(len(row.cells) for row in rows)
                check_cells(source.name, width * len(rows))
                for row in rows:
                    row.cells.extend([""] * (width - len(row.cells)))
                which = f" (one of {len(visible)})" if len(visible) > 1 else ""
                return Table(
                    source.name, f"xlsx sheet {quote(sheet.title)}{which}", rows, titles, "row"
                )
    raise InputError(f"{source.name}: no visible sheet holds a table of two or more columns.")


def _rows(name: str, sheet: Any, written: Any) -> Iterator[Row]:
    """A formula that was never calculated is read as its text, and so is never taken for 0."""
    for each in filter(None, (sheet, written)):
        each.reset_dimensions()  # some programs state them wrongly
    count, formulas = 0, written.iter_rows(values_only=True) if written else iter(())
    for number, cells in enumerate(sheet.iter_rows(), 1):
        count += len(cells) + 1
        check_cells(name, count)
        texts = list(map(_text, cells))
        for at, formula in enumerate(next(formulas, ())):
            if formula is not None and not texts[at] and cells[at].data_type == "n":
                texts[at] = str(getattr(formula, "text", formula))
        if texts:
            yield Row(number, texts)


def _text(cell: Any) -> str:
    value = cell.value
    if isinstance(value, str):
        return _CODE.sub(lambda code: chr(int(code[1], 16)), value).replace("\r\n", "\n")
    if type(value) not in (int, float):
        return "" if value is None else str(value).removesuffix(" 00:00:00")
    text = repr(value).removesuffix(".0")
    if text.isdigit() and re.fullmatch("0{2,30}", cell.number_format or ""):
        text = text.zfill(len(cell.number_format))  # shown as 007
    return Typed(text)


def workbook_bytes(sheets: Mapping[str, Sequence[Sequence[str | int | float | None]]]) -> bytes:
    """A workbook in which every `str` is text, whatever it starts with."""
    from openpyxl import Workbook
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    book = Workbook()
    book.remove(book.worksheets[0])
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for number, row in enumerate(rows, 1):
            for column, value in enumerate(row, 1):
                cell = sheet.cell(number, column)
                if isinstance(value, str) and value:
                    cell.value = _encoded(value)
                    cell.data_type, cell.number_format = "s", "@"
                elif value != "":
                    cell.value = value
        for column, cells in enumerate(zip(*rows, strict=True), 1):
            sheet.cell(1, column).font = Font(bold=True)
            longest = max(len(str(value)) for value in cells)
            sheet.column_dimensions[get_column_letter(column)].width = min(longest, 50) + 2
        sheet.freeze_panes = "A2"
    book.save(buffer := io.BytesIO())
    return buffer.getvalue()


def _encoded(text: str) -> str:
    text = _NEEDS_CODE.sub(lambda found: f"_x{ord(found[0]):04X}_", text)
    if len(text) > CELL_CHARACTERS:
        raise TooLargeError(
            f"the cell {quote(text)} is past Excel's limit of {CELL_CHARACTERS:,} characters. "
            "Write CSV or JSON instead."
        )
    return text
