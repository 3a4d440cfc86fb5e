"""A line of progress on a terminal, for work that turns out to be slow."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

PATIENCE = 1.0
_REFRESH = 0.1


@contextmanager
def progress_line(label: str) -> Iterator[Callable[[int, int], None]]:
    """Gives a function to call often with the count done and the count in all. The line is erased at the end."""
    start = time.monotonic()
    due, shown = start + PATIENCE, ""

    def update(done: int, total: int) -> None:
        nonlocal due, shown
        now = time.monotonic()
        if now >= due and sys.stderr is not None and sys.stderr.isatty():
            due, shown = now + _REFRESH, f"{label} {done + 1} of {total}, {now - start:.1f} s"
            print(f"\r{shown}", end="", file=sys.stderr, flush=True)

    try:
        yield update
    finally:
        if shown:
            print("\r" + " " * len(shown) + "\r", end="", file=sys.stderr, flush=True)
