"""Where long work runs and how much of it is allowed: the one seam to any `Executor`.

A payment rule is a plain function of four arguments, and a user's rule may call ours. So these
settings travel in a context variable, not in arguments.
"""

import math
import os
import signal
import sys
import threading
import time
import warnings
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Executor, Future
from contextlib import ExitStack, contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field, replace
from functools import cache
from typing import Any, TypeVar

from fairalloc.errors import InputError

T = TypeVar("T")

WORTH_A_POOL = 3.0  # seconds of work; starting the processes takes about one


class Observer:
    """Hears about long work. This one ignores it; the command line shows it."""

    def announce(self, message: str) -> None:
        """Something to know before the work starts."""

    def progress(self, label: str, done: int, total: int) -> None:
        """`done` of `total` steps are finished."""


@dataclass(frozen=True)
class Work:
    effort: float = 1.0
    workers: int = 1
    executor: Callable[[], Executor] | None = None  # called when first needed
    threshold: float = WORTH_A_POOL  # shorter work stays in this process
    observer: Observer = field(default_factory=Observer)


_SERIAL = Work()
_current: ContextVar[Work] = ContextVar("work", default=_SERIAL)
current = _current.get


def cores() -> int:
    """The cores this process may use, within any container's quota."""
    from loky import cpu_count

    return int(cpu_count())


@contextmanager
def using(
    workers: int | Executor | None = None,
    effort: float | None = None,
    observer: Observer | None = None,
) -> Iterator[None]:
    """Apply these settings to the work in the block. `None` keeps the present one."""
    work = current()
    with ExitStack() as stack:
        if effort is not None:
            if not 0 < effort < math.inf:
                raise InputError(f"the effort must be a positive number, not {effort}.")
            work = replace(work, effort=effort)
        if observer is not None:
            work = replace(work, observer=observer)
        if isinstance(workers, Executor):
            work = replace(work, workers=256, executor=lambda: workers, threshold=0)
        elif workers is not None:
            if not isinstance(workers, int) or not 1 <= workers <= 1024:
                raise InputError(f"the number of workers must be from 1 to 1024, not {workers}.")
            pool = cache(lambda: stack.enter_context(_local_pool(workers)))
            executor = pool if workers > 1 else None
            work = replace(work, workers=workers, executor=executor, threshold=WORTH_A_POOL)
        token = _current.set(work)
        try:
            yield
        finally:
            _current.reset(token)


def run(
    function: Callable[..., T], tasks: Iterable[tuple[Any, ...]], label: str, seconds: float
) -> Iterator[T]:
    """Yield `function(*task)` for each task in order, on the workers if that pays.

    `seconds` estimates all the tasks on one core. Callers cut their tasks without regard to
    the number of workers, so that no result depends on it.
    """
    work, tasks = current(), list(tasks)
    if work.executor and len(tasks) > 1 and seconds >= work.threshold:
        results = _submit_all(work.executor(), function, tasks, work)
    else:
        results = (_alone(work.effort, function, task) for task in tasks)
    try:
        work.observer.progress(label, 0, len(tasks))
        for done, result in enumerate(results, 1):
            work.observer.progress(label, done, len(tasks))
            yield result
    finally:
        work.observer.progress(label, len(tasks), len(tasks))


def _alone(effort: float, function: Callable[..., T], task: tuple[Any, ...]) -> T:
    """Run one task. It keeps the effort, but starts no workers and reports no progress."""
    token = _current.set(Work(effort))
    try:
        return function(*task)
    finally:
        _current.reset(token)


def _submit_all(
    executor: Executor, function: Callable[..., T], tasks: list[tuple[Any, ...]], work: Work
) -> Iterator[T]:
    pending: deque[Future[T]] = deque()
    for task in tasks:
        pending.append(executor.submit(_alone, work.effort, function, task))
        if len(pending) >= 4 * work.workers:
            yield pending.popleft().result()
    while pending:
        yield pending.popleft().result()


@contextmanager
def _local_pool(workers: int) -> Iterator[Executor]:
    """loky, unlike the standard pool, can kill busy workers and can send them a lambda."""
    from loky import ProcessPoolExecutor

    # Between tasks, loky replaces a worker whose memory has grown. No work is lost by that.
    warnings.filterwarnings("ignore", "A worker (was restarted|stopped) while", UserWarning)
    pool = ProcessPoolExecutor(workers, initializer=_start_worker, initargs=(os.getpid(),))
    try:
        yield pool
    finally:
        pool.shutdown(kill_workers=True)


def _start_worker(parent: int) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the parent's to handle
    sys.stdout = sys.stderr  # a rule that prints must not spoil the parent's JSON

    def follow_parent() -> None:
        while os.getppid() == parent:
            time.sleep(0.5)
        os._exit(1)

    if os.name == "posix":
        threading.Thread(target=follow_parent, daemon=True).start()


@contextmanager
def cluster(address: str) -> Iterator[Executor]:
    """The Dask cluster whose scheduler listens at this address."""
    try:
        from distributed import Client
        from distributed.comm import get_address_host_port
    except ImportError:
        raise InputError(
            "--scheduler needs Dask. In the fairalloc folder, run: pip install '.[dask]'"
        ) from None
    try:
        get_address_host_port(address)
        client = Client(address, timeout=10, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"no Dask scheduler answers at {address}: {error}") from None
    with client:
        try:
            client.wait_for_workers(1, timeout=30)
        except TimeoutError:
            raise InputError(
                f"the scheduler has no worker. Start one with: dask worker {address}"
            ) from None
        yield client.get_executor(pure=False)
