"""Screws, nuts, dowel pins, plugs and shaft seals. All sizes are in mm."""

from typing import NamedTuple


class Screw(NamedTuple):
    """A socket head screw to ISO 4762, with its close hole to ISO 273 and its nut to ISO 4032.

    `socket` and `nut` are sizes across the flats. `longest` is the greatest length that is easy to buy.
    """

    diameter: float
    pitch: float
    head: float
    socket: float
    hole: float
    nut: float
    nut_height: float
    longest: float

    @property
    def head_height(self) -> float:
        return self.diameter

    @property
    def tap_drill(self) -> float:
        return self.diameter - self.pitch

    @property
    def thread(self) -> str:
        return f"M{self.diameter:g}"

    @property
    def name(self) -> str:
        """The designation without a length."""
        return f"Screw ISO 4762 {self.thread}"

    def designation(self, length: float) -> str:
        return f"{self.name}x{length:g}"


SCREWS = {
    each.diameter: each
    for each in (
        Screw(3, 0.5, 5.5, 2.5, 3.2, 5.5, 2.4, 60),
        Screw(4, 0.7, 7, 3, 4.3, 7, 3.2, 100),
        Screw(5, 0.8, 8.5, 4, 5.3, 8, 4.7, 120),
        Screw(6, 1, 10, 5, 6.4, 10, 5.2, 160),
        Screw(8, 1.25, 13, 6, 8.4, 13, 6.8, 200),
        Screw(10, 1.5, 16, 8, 10.5, 16, 8.4, 300),
        Screw(12, 1.75, 18, 10, 13, 18, 10.8, 400),
    )
}
SCREW_LENGTHS = (5, *range(6, 20, 2), *range(20, 70, 5), *range(70, 160, 10), *range(160, 401, 20))
PIN_DIAMETERS = 2, 3, 4, 5, 6, 8, 10, 12, 16, 20, 25
PIN_LENGTHS = (*range(6, 33, 2), *range(35, 100, 5), *range(100, 201, 20))
"""The sizes of hardened dowel pins to ISO 8734."""


class Plug(NamedTuple):
    """A plug without a head, with a taper thread and a socket, to DIN 906."""

    diameter: float
    pitch: float
    length: float
    socket: float

    @property
    def tap_drill(self) -> float:
        return self.diameter - self.pitch

    @property
    def thread(self) -> str:
        return f"M{self.diameter:g}x{self.pitch:g}"

    @property
    def designation(self) -> str:
        return f"Plug DIN 906 {self.thread}"


PLUGS = Plug(8, 1, 8, 4), Plug(12, 1.5, 10, 6), Plug(16, 1.5, 10, 8)


class Seal(NamedTuple):
    """A rotary shaft seal to DIN 3760."""

    shaft: float
    outside: float
    width: float

    @property
    def designation(self) -> str:
        return f"Seal DIN 3760 A {self.shaft:g}x{self.outside:g}x{self.width:g}"


# For each width: the outside for each shaft.
_SEALS = {
    7: {6: 16, 7: 22, 8: 22, 9: 22, 10: 22, 12: 22, 15: 26, 17: 28, 20: 30, 25: 35, 30: 40, 35: 47, 40: 52},
    8: {45: 60, 50: 65, 55: 70, 60: 75},
    10: {65: 85, 70: 90, 75: 95, 80: 100},
    12: {85: 110, 90: 110, 95: 120, 100: 120},
}
SEALS: dict[float, Seal] = {
    shaft: Seal(shaft, outside, width) for width, sizes in _SEALS.items() for shaft, outside in sizes.items()
}


def pin_designation(diameter: float, length: float) -> str:
    return f"Pin ISO 8734 {diameter:g}x{length:g}"
