"""Parallel keys: DIN 6885-1 and GOST 23360, which agree. Compared between makers' tables, not with the standards."""

from typing import NamedTuple


class Key(NamedTuple):
    """In mm: the section of the key, and the depths of its seat in the shaft and its way in the hub."""

    width: float
    height: float
    shaft_depth: float
    hub_depth: float


SMALLEST_SHAFT = 6
# By the largest shaft that each is for.
KEYS = {
    8: Key(2, 2, 1.2, 1),
    10: Key(3, 3, 1.8, 1.4),
    12: Key(4, 4, 2.5, 1.8),
    17: Key(5, 5, 3, 2.3),
    22: Key(6, 6, 3.5, 2.8),
    30: Key(8, 7, 4, 3.3),
    38: Key(10, 8, 5, 3.3),
    44: Key(12, 8, 5, 3.3),
    50: Key(14, 9, 5.5, 3.8),
    58: Key(16, 10, 6, 4.3),
    65: Key(18, 11, 7, 4.4),
    75: Key(20, 12, 7.5, 4.9),
    85: Key(22, 14, 9, 5.4),
    95: Key(25, 14, 9, 5.4),
    110: Key(28, 16, 10, 6.4),
    130: Key(32, 18, 11, 7.4),
    150: Key(36, 20, 12, 8.4),
    170: Key(40, 22, 13, 9.4),
    200: Key(45, 25, 15, 10.4),
    230: Key(50, 28, 17, 11.4),
    260: Key(56, 32, 20, 12.4),
    290: Key(63, 32, 20, 12.4),
    330: Key(70, 36, 22, 14.4),
    380: Key(80, 40, 25, 15.4),
    440: Key(90, 45, 28, 17.4),
    500: Key(100, 50, 31, 19.5),
}


def key_for(diameter: float) -> Key | None:
    return next((key for limit, key in KEYS.items() if SMALLEST_SHAFT <= diameter <= limit), None)
