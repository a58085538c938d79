"""Running kernels side by side, and keeping Ctrl-C prompt while they run."""

import functools
import os
import threading
from collections.abc import Callable, Hashable, Sequence
from contextlib import nullcontext
from contextvars import ContextVar, copy_context
from typing import TYPE_CHECKING, Any, TypeVar

from twinless._errors import InputError

T = TypeVar("T")

# Sizes are vertices plus edges. Below the first, a thread costs more than it saves.
WORTH_A_THREAD = 20_000
# Below the second, no kernel keeps the interpreter from its signals for long.
WORTH_INTERRUPTING = 8_000_000

_abandoned: ContextVar[tuple[threading.Event, ...]] = ContextVar("abandoned", default=())


class _Abandoned(BaseException):
    """Unwinds a thread whose result nobody waits for."""


class cached_property(functools.cached_property[T]):
    """Computed once for each instance, by the first thread that asks.

    The standard one has no lock, or before Python 3.12 one lock for all instances.
    """

    def __init__(self, function: Callable[[Any], T]) -> None:
        super().__init__(function)
        self.lock = nullcontext()
        self._busy: dict[int, threading.RLock] = {}

    if not TYPE_CHECKING:

        def __get__(self, instance: Any, owner: Any = None) -> Any:
            with self._busy.setdefault(id(instance), threading.RLock()):
                try:
                    return super().__get__(instance, owner)
                finally:
                    self._busy.pop(id(instance), None)


class Kept:
    """Results by key. Each is computed once, by the first thread that asks for it."""

    def __init__(self) -> None:
        self.known: dict[Hashable, Any] = {}
        self._locks: dict[Hashable, threading.RLock] = {}

    def __call__(self, key: Hashable, compute: Callable[[], T]) -> T:
        with self._locks.setdefault(key, threading.RLock()):
            if key not in self.known:
                self.known[key] = compute()
        value: T = self.known[key]
        return value


def checkpoint() -> None:
    """Stop here if this work was interrupted. Every long array's allocation calls this."""
    for event in _abandoned.get():
        if event.is_set():
            raise _Abandoned


def thread_count(threads: int | None, size: int) -> int:
    """Return how many threads to use on a graph of ``size``; None asks for one per core."""
    if threads is not None and (not hasattr(threads, "__index__") or threads < 1):
        raise InputError(f"threads must be a whole number of at least 1, not {threads!r}")
    if size < WORTH_A_THREAD:
        return 1
    return threads or cores()


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def side_by_side(jobs: Sequence[Callable[[], Any]], threads: int) -> list[Any]:
    """Return the results of ``jobs``, run by up to ``threads`` threads, the caller's among them."""
    if threads == 1:
        return [job() for job in jobs]
    return _share(jobs, extra_threads=min(threads, len(jobs)) - 1, caller_works=True)


def interruptibly(size: int, function: Callable[..., T], *arguments: Any) -> T:
    """Return ``function(*arguments)``, which works on a graph of ``size``.

    Kernels do not poll for signals. A long job runs on a thread of its own, so the caller gets
    its KeyboardInterrupt at once, and the job ends at its next checkpoint.
    """
    if size < WORTH_INTERRUPTING:
        return function(*arguments)
    result: T = _share([lambda: function(*arguments)], extra_threads=1, caller_works=False)[0]
    return result


def _share(jobs: Sequence[Callable[[], Any]], extra_threads: int, caller_works: bool) -> list[Any]:
    results: list[Any] = [None] * len(jobs)
    errors: list[BaseException] = []
    waiting = iter(list(enumerate(jobs)))
    abandoned = threading.Event()

    def work() -> None:
        for number, job in waiting:
            results[number] = job()

    def work_aside() -> None:
        _abandoned.set((*_abandoned.get(), abandoned))
        try:
            work()
        except BaseException as error:
            errors.append(error)

    try:
        started = []
        for _ in range(extra_threads):
            thread = threading.Thread(target=copy_context().run, args=(work_aside,), daemon=True)
            try:
                thread.start()
            except RuntimeError:  # The system has no thread to spare.
                break
            started.append(thread)
        if caller_works or not started:
            work()
        for thread in started:
            while thread.is_alive():
                thread.join(0.2)  # On Windows a wait without a timeout ignores Ctrl-C.
    finally:
        abandoned.set()
    if errors:
        raise errors.pop(0)
    return results
