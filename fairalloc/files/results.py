"""An outcome as a CSV, xlsx or JSON file. Each keeps the exact values."""

import json
from fractions import Fraction
from pathlib import Path
from typing import Any

from fairalloc.errors import InputError
from fairalloc.files.cells import guarded, join_names
from fairalloc.files.workbook import workbook_bytes
from fairalloc.files.writer import csv_bytes, write_atomically
from fairalloc.model import Values
from fairalloc.outcome import Outcome
from fairalloc.rationals import as_text

FORMATS = (".csv", ".tsv", ".xlsx", ".json")

Rows = list[list[Any]]  # names are str, exact amounts Fraction, and the rest float or None


def check_format(path: Path) -> None:
    if path.suffix.lower() not in FORMATS:
        raise InputError(f"{path}: the name must end in one of {', '.join(FORMATS)}.")


def write_outcome(path: Path, outcome: Outcome, values: Values) -> None:
    """`values` are those shown beside each good when there are no payments yet."""
    suffix = path.suffix.lower()
    if suffix == ".json":
        return write_atomically(path, json.dumps(outcome.to_json(), indent=2) + "\n")
    title = "payments" if outcome.payments else "allocation"
    sheets = {title: _payments(outcome) if outcome.payments else _allocation(outcome, values)}
    if suffix != ".xlsx":
        rows = [[_for_csv(cell) for cell in row] for row in sheets[title]]
        return write_atomically(path, csv_bytes(rows, "\t" if suffix == ".tsv" else ","))
    if outcome.groups is not None:
        rows = [[name, g.utility, g.marginal, g.best] for name, g in outcome.groups.items()]
        sheets["groups"] = _with_decimals(["group"], ["utility", "marginal", "best"], rows)
    cells = {name: [list(map(_for_xlsx, row)) for row in rows] for name, rows in sheets.items()}
    return write_atomically(path, workbook_bytes(cells))


def _allocation(outcome: Outcome, values: Values) -> Rows:
    rows = [[a, g, values[a][g]] for a, goods in outcome.allocation.items() for g in goods]
    return _with_decimals(["agent", "good"], ["value"], rows)


def _payments(outcome: Outcome) -> Rows:
    amounts = (outcome.values, outcome.payments, outcome.utilities)
    rows = [
        [agent, join_names(goods), *(amount.get(agent) for amount in amounts)]
        for agent, goods in outcome.allocation.items()
    ]
    rows = _with_decimals(["agent", "goods"], ["value", "payment", "utility"], rows)
    if outcome.standard_errors is not None:
        errors = ["standard_error", *map(outcome.standard_errors.get, outcome.allocation)]
        rows = [[*row, error] for row, error in zip(rows, errors, strict=True)]
    return rows


def _with_decimals(names: list[str], amounts: list[str], rows: Rows) -> Rows:
    """A spreadsheet cannot add up 51/2, so each exact column comes again as a float."""

    def rounded(amount: Fraction | None) -> float | None:
        return None if amount is None or abs(amount) > 10**300 else float(amount)

    header = [*names, *amounts, *(f"{name}_decimal" for name in amounts)]
    return [header, *([*row, *map(rounded, row[len(names) :])] for row in rows)]


def _for_csv(cell: Any) -> Any:
    if isinstance(cell, Fraction):
        return as_text(cell)
    return guarded(cell) if isinstance(cell, str) else cell


def _for_xlsx(cell: Any) -> Any:
    if not isinstance(cell, Fraction):
        return cell
    return int(cell) if cell.denominator == 1 and abs(cell) < 10**15 else as_text(cell)
