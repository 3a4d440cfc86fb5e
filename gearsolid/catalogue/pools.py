"""Running a function on many items, so that a worker that crashes loses only its own."""

import os
import signal
import threading
import time
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Executor, Future, wait
from typing import Any, TypeVar

Item = TypeVar("Item")
_IN_FLIGHT = 64
"""On someone else's executor, unless told: enough to fill a small cluster, and a bound on the memory."""


def outcomes(
    work: Callable[[Item], Any], items: Iterable[Item], executor: Executor | None, workers: int | None
) -> Generator[tuple[Item, Any], None, None]:
    """Each item with its result or its exception, as they finish.

    A pool of processes breaks as a whole when one of them dies. Its unfinished items then go on in processes of
    our own.
    """
    waiting = deque(items)
    if executor is not None:
        yield from _on_executor(work, waiting, executor, workers or _IN_FLIGHT)
    if waiting:
        yield from _on_own_processes(work, waiting, workers)


def _on_executor(
    work: Callable[[Item], Any], waiting: deque[Item], executor: Executor, most: int
) -> Iterator[tuple[Item, Any]]:
    running: dict[Future[Any], Item] = {}
    try:
        while waiting or running:
            while waiting and len(running) < most:
                running[executor.submit(work, waiting[0])] = waiting[0]
                waiting.popleft()
            for future in wait(running, return_when=FIRST_COMPLETED).done:
                if isinstance(failure := future.exception(), BrokenExecutor):
                    raise failure
                yield running.pop(future), failure or future.result()
    except BrokenExecutor:
        waiting.extendleft(reversed(running.values()))
    finally:
        for future in running:
            future.cancel()


def _on_own_processes(
    work: Callable[[Item], Any], waiting: deque[Item], workers: int | None
) -> Iterator[tuple[Item, Any]]:
    """Each process is a pool to itself, and keeps what it has loaded from one item to the next."""
    import loky

    def pool() -> Any:
        # The processes already fill the cores.
        return loky.ProcessPoolExecutor(
            1, initializer=_serve, initargs=(os.getpid(),), env={"OPENBLAS_NUM_THREADS": "1"}
        )

    idle = [pool() for _ in range(min(workers or loky.cpu_count(), len(waiting)))]
    running: dict[Future[Any], tuple[Item, Any]] = {}
    try:
        while waiting or running:
            while waiting and idle:
                try:
                    running[idle[-1].submit(work, waiting[0])] = waiting[0], idle[-1]
                except BrokenExecutor:  # It died between two items.
                    idle[-1] = pool()
                else:
                    waiting.popleft()
                    idle.pop()
            for future in wait(running, return_when=FIRST_COMPLETED).done:
                (item, own), failure = running.pop(future), future.exception()
                idle.append(pool() if isinstance(failure, BrokenExecutor) else own)
                yield item, failure or future.result()
    finally:
        for own in (*idle, *(own for _, own in running.values())):
            own.shutdown(kill_workers=bool(running))


def _serve(parent: int) -> None:
    """A worker leaves Ctrl-C to its parent, and does not outlive it."""

    def watch() -> None:
        while os.getppid() == parent:
            time.sleep(1)
        os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if os.getppid() == parent:
        threading.Thread(target=watch, daemon=True).start()
