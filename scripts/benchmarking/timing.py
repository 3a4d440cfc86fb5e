"""What both sides of the benchmark share. It needs nothing but the standard library."""

import statistics
import time
from collections.abc import Callable

MODULE, WIDTH, HELIX_ANGLE = 2, 20, 20
TOLERANCE = MODULE / 400


def median_seconds(work: Callable[[], object], budget: float = 1.5) -> float:
    """Of at least three runs, and up to fifteen as the budget allows."""
    times: list[float] = []
    while len(times) < 3 or (len(times) < 15 and sum(times) < budget):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return statistics.median(times)
