"""The work that is timed in process. Each function prepares it, and returns it to be run."""

from collections.abc import Callable
from typing import Any

import fairalloc
from benchmarks import instances

Work = Callable[[], Any]
ORDERS = 5000


def our_exact() -> Work:
    instance = instances.dense()
    return lambda: fairalloc.solve(*instance).utilities


def our_orders() -> Work:
    instance = instances.citations()
    return lambda: fairalloc.solve(*instance, rule="sampled", samples=ORDERS).utilities


def peer_exact() -> Work:
    from benchmarks.peer import Peer

    return Peer(instances.dense()).exact


def peer_order(instance: Callable[[], instances.Instance]) -> Work:
    from benchmarks.peer import Peer

    return Peer(instance()).one_order
