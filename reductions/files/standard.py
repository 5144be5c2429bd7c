"""The formats that networkx and scipy read."""

import io
import re
import shlex
from collections.abc import Callable
from typing import Any

from fairalloc.errors import InputError
from reductions.graphs import Graph, check_size, from_matrix, from_networkx


def _labelled(network: Any) -> Graph:
    """Nodes are told apart by their ids, and shown by their labels where they have any."""
    labels = tuple(label or node for node, label in network.nodes(data="label"))
    return from_networkx(network)._replace(nodes=labels)


def _matrix_market(text: str) -> Graph:
    from scipy import sparse
    from scipy.io import mminfo, mmread

    data = text.encode() + b"\n"
    rows, columns, entries, *_ = mminfo(io.BytesIO(data))
    check_size(rows + columns, 0)
    if entries > 2 * len(data):
        raise InputError(f"it promises {entries:,} entries, and is too short to hold them.")
    return from_matrix(sparse.coo_array(mmread(io.BytesIO(data))), "biadjacency")


def _gml(text: str) -> Graph:
    import networkx as nx

    # Only in a multigraph does networkx let an edge come twice.
    text = re.sub(r"\bgraph\s*\[", "graph [ multigraph 1 ", text, count=1)
    return _labelled(nx.parse_gml(text, label="id"))


def _xml(text: str) -> io.BytesIO:
    from defusedxml.ElementTree import fromstring

    data = re.sub(r"^<\?xml.*?\?>", "", text).encode()  # it may name the old encoding
    graphs = [tag for tag in fromstring(data).iter() if tag.tag.rpartition("}")[2] == "graph"]
    if len(graphs) > 1:
        raise InputError(f"it holds {len(graphs)} graphs. Keep one.")
    return io.BytesIO(data)


def _graphml(text: str) -> Graph:
    import networkx as nx

    return _labelled(nx.read_graphml(_xml(text)))


def _gexf(text: str) -> Graph:
    import networkx as nx

    return _labelled(nx.read_gexf(_xml(text)))


def _one_line(text: str) -> Any:
    if len(lines := text.split()) != 1:
        raise InputError(f"it holds {len(lines)} graphs. Keep one.")
    if re.search("^(>>.*<<)?:?~~", lines[0]) or len(lines[0]) > 10**6:
        check_size(258_048, 0)  # the least size that is written with two tildes
    return lines[0].encode()


def _graph6(text: str) -> Graph:
    import networkx as nx

    return from_networkx(nx.from_graph6_bytes(_one_line(text)))


def _sparse6(text: str) -> Graph:
    import networkx as nx

    return from_networkx(nx.from_sparse6_bytes(_one_line(text)))


def _adjacency_list(text: str) -> Graph:
    import networkx as nx

    lines = [line for line in text.split("\n") if line.partition("#")[0].strip()]
    return from_networkx(nx.parse_adjlist(lines))


def _pajek(text: str) -> Graph:
    """networkx merges equal labels and misreads lists of edges, so it gets a plainer file."""
    import networkx as nx

    section, count, row, directed = "", 0, 0, False
    labels, pairs = dict[int, str](), list[tuple[int, int]]()
    for line in filter(None, map(str.strip, text.split("\n"))):
        words = line.split()
        if line.startswith("*"):
            section, row = words[0].lower(), 0
            count = int(words[1]) if section == "*vertices" else count
        elif line.startswith("%"):
            continue
        elif section == "*vertices":
            words = shlex.split(line.replace("'", "’"))
            labels[int(words[0])] = words[:2][-1]
        elif section == "*matrix":
            row += 1
            pairs += [(row, column) for column, word in enumerate(words, 1) if float(word)]
        elif section.removesuffix("list") in ("*edges", "*arcs"):
            ends = words[1:] if section.endswith("list") else [words[1]]
            pairs += [(int(words[0]), int(end)) for end in ends]
            directed |= section.startswith("*arcs")
    check_size(count, 0)
    if not section or not all(1 <= end <= count for pair in pairs for end in pair):
        raise InputError(f"every edge must join two of the {count} nodes that *vertices states.")
    lines = [f"*vertices {count}", *(f"{n} {n}" for n in range(1, count + 1))]
    lines += ["*arcs" if directed else "*edges", *(f"{a} {b}" for a, b in pairs)]
    graph = from_networkx(nx.parse_pajek(lines))
    return graph._replace(nodes=tuple(labels.get(int(node), node) for node in graph.nodes))


READERS: dict[str, Callable[[str], Graph]] = {
    "mtx": _matrix_market,
    "graph6": _graph6,
    "sparse6": _sparse6,
    "gml": _gml,
    "graphml": _graphml,
    "gexf": _gexf,
    "pajek": _pajek,
    "adjlist": _adjacency_list,
}
