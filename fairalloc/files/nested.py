"""JSON, laid out as a table."""

import json
import re
from collections.abc import Iterator
from typing import Any

from fairalloc import limits
from fairalloc.errors import InputError
from fairalloc.files.numbers import Typed
from fairalloc.files.table import Row, Table, check_cells, clean, tidy
from fairalloc.phrases import quote

START = re.compile(r'\s*+(\{\s*+("(?:[^"\\]|\\.)*+"\s*+:|\})|\[\s*+[\[{]\s*+["\d\]}-])')
_TOKEN = re.compile(r'"(?:[^"\\]|\\.)*+"?|[\[\]{}]', re.DOTALL)


class _Object(list[tuple[str, Any]]):
    """An object as its pairs, so that a repeated key is seen."""


def read_json(source: str, text: str) -> Table:
    """Objects become rows of (key, key, value). A list is a list of rows, or of records."""
    check_cells(source, text.count(",") + text.count(":"))
    document = _parse(source, text)
    if isinstance(document, _Object):
        parts = dict(document)
        if isinstance(parts.get("rule"), str) and isinstance(parts.get("allocation"), _Object):
            document = parts["allocation"]  # what `solve --json` wrote
        return Table(source, "JSON", list(_flatten(source, document)), nested=True)
    if not isinstance(document, list) or not all(isinstance(item, list) for item in document):
        raise InputError(f"{source}: the JSON must be an object, such as agent → good → value.")
    if document and all(isinstance(item, _Object) for item in document):
        keys = list(dict.fromkeys(key for item in document for key, _ in item))
        check_cells(source, len(keys) * len(document))
        document = [keys, *([*map(dict(item).get, keys)] for item in document)]
        numbered = enumerate(document)
    else:
        numbered = enumerate(document, 1)
    rows, titles = tidy(
        Row(number, [_cell(f"{source}, item {number}", cell) for cell in item])
        for number, item in numbered
    )
    return Table(source, "JSON", rows, titles, unit="item")


def _parse(source: str, text: str) -> Any:
    depth = 0
    for token in _TOKEN.finditer(text):
        depth += (token[0] in "[{") - (token[0] in "]}")
        if depth > limits.NESTING:
            raise InputError(f"{source}: the nesting is past the limit of {limits.NESTING} levels.")
    try:
        return json.loads(
            text, object_pairs_hook=_Object, parse_int=Typed, parse_float=Typed, parse_constant=str
        )
    except json.JSONDecodeError as error:
        raise InputError(f"{source}, line {error.lineno}: not valid JSON: {error.msg}.") from None


def _flatten(source: str, document: _Object) -> Iterator[Row]:
    for key, inner in document:
        rows: list[list[Any]]
        if isinstance(inner, _Object):
            rows = [[key, *pair] for pair in inner] or [[key, "", ""]]
        elif isinstance(inner, list):
            rows = [[key, item] for item in inner] or [[key, ""]]
        else:
            rows = [[key, inner]]
        for row in rows:
            place = "at " + " → ".join(quote(name) for name in row[:-1])
            yield Row(place, [clean(_cell(f"{source}, {place}", cell)) for cell in row])


def _cell(place: str, item: Any) -> str:
    if isinstance(item, list | tuple):
        raise InputError(f"{place}: a name or a number belongs here, not a list or an object.")
    if not isinstance(item, str):
        return "" if item is None else json.dumps(item)
    if re.search("[\0\ud800-\udfff]", item):
        raise InputError(f"{place}: the text holds a code that is not a character.")
    return item.replace("\r\n", "\n").replace("\r", "\n") if "\r" in item else item
