"""From a file or a name to a graph, and a line on how it was read."""

import os
import re

from fairalloc.errors import InputError, TooLargeError, unknown
from fairalloc.files import workbook
from fairalloc.files.source import Source, read_source
from fairalloc.phrases import listing
from reductions.files import standard, tables
from reductions.graphs import Graph, check_size, from_networkx
from reductions.named import NAMES, is_name, named_graph

FORMATS = (*tables.FORMATS, *standard.READERS)
FILE_BYTES = 16 * 2**20

_SUFFIXES = {".net": "pajek", ".g6": "graph6", ".s6": "sparse6", ".mm": "mtx"}
_SIGNS = {
    "mtx": r"%%?MatrixMarket",
    "graphml": r"<[\s\S]*<graphml",
    "gexf": r"<[\s\S]*<gexf",
    "pajek": r"(%.*\n\s*)*\*(network|vertices)",
    "gml": r"((#|Creator |Version ).*\n\s*)*graph\s*\[",
    "sparse6": r">>sparse6<<",
    "graph6": r">>graph6<<",
}


def load_graph(given: str, format: str | None = None) -> tuple[Graph, str]:
    """A file comes before a named graph of the same name."""
    if format is not None and format not in FORMATS:
        raise unknown("format", format, FORMATS)
    if is_name(given) and not os.path.isfile(given):
        graph, reading = from_networkx(named_graph(given)), f"{given}: a named graph"
    elif given == "-" or os.path.exists(given):
        graph, reading = read_graph(read_source(given), format)
    else:
        raise InputError(f"{given}: no such file, and no such graph. Names: {listing(NAMES)}.")
    check_size(len(graph.nodes), len(graph.edges))
    return graph, "; ".join([reading, graph.describe(), *graph.notes])


def read_graph(source: Source, format: str | None = None) -> tuple[Graph, str]:
    if len(source.data) > FILE_BYTES:
        raise TooLargeError(
            f"{source.name}: a graph file is limited to {FILE_BYTES >> 20} MiB, which is far more "
            "than can be counted. Take a smaller graph, or drop its attributes."
        )
    if source.data.startswith(workbook.START) or format in tables.FORMATS:
        return tables.read(source, format)
    text = source.text()[0].lstrip()
    format = format or _format_of(source, text)
    if format is None:
        return tables.read(source, None)
    try:
        return standard.READERS[format](text), f"{source.name}: {format}"
    except TooLargeError:
        raise
    except Exception as error:  # each parser fails in its own way
        cause = error if isinstance(error, InputError) else f"{type(error).__name__}: {error}"
        raise InputError(f"{source.name}: this cannot be read as {format}: {cause}") from None


def _format_of(source: Source, text: str) -> str | None:
    for format, sign in _SIGNS.items():
        if re.match(sign, text[:5000], re.IGNORECASE):
            return format
    by_suffix = _SUFFIXES.get(source.suffix, source.suffix[1:])
    if by_suffix in standard.READERS:
        return by_suffix
    word = text.strip()  # graph6 has no sign but its length, which its first letter gives
    nodes = ord(word[:1] or " ") - 63
    fits = re.fullmatch("[?-}]+", word) and len(word) == 1 + (nodes * (nodes - 1) // 2 + 5) // 6
    return "graph6" if fits else None
