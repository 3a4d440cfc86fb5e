"""Involute splines by DIN 5480-1, with the root of a broached hub. Lengths are in mm."""

import math
from typing import NamedTuple

PRESSURE_ANGLE = math.radians(30)
ROOT_ROUNDING = 0.16
"""The radius at the root of a hub's gaps, in modules."""
MODULES = 0.8, 1.25, 2.0, 3.0, 5.0, 8.0, 0.5, 0.6, 0.75, 1.0, 1.5, 1.75, 2.5, 4.0, 6.0, 10.0
"""The standard's modules. The six preferred ones come first."""
FEWEST_TEETH = 6
_LEAST_SHIFT, _USUAL_SHIFT, _MOST_SHIFT = -0.05, 0.45, 0.88


class Spline(NamedTuple):
    """A hub and its shaft. The `diameter` is the reference diameter d_B, which is also the root of the hub."""

    diameter: float
    module: float
    teeth: int

    @staticmethod
    def usual(diameter: float, module: float) -> "Spline":
        """The spline with as many teeth as there is room for. Where an odd number only just fits, it has one less."""
        most = Spline(diameter, module, math.floor(round(diameter / module - 1.1 - 2 * _LEAST_SHIFT, 9)))
        return most._replace(teeth=most.teeth - most.teeth % 2 * (most.shift == _LEAST_SHIFT))

    @property
    def shift(self) -> float:
        """The shaft's profile shift x_1."""
        return round((self.diameter / self.module - self.teeth - 1.1) / 2, 9)

    @property
    def is_usual(self) -> bool:
        return self.is_possible and self.shift <= _USUAL_SHIFT

    @property
    def is_possible(self) -> bool:
        """The standard has a few sizes with a larger shift, to avoid a prime number of teeth."""
        return self.teeth >= FEWEST_TEETH and _LEAST_SHIFT <= self.shift <= _MOST_SHIFT

    @property
    def space_width(self) -> float:
        """The width of the hub's gaps on the pitch circle, which is also the thickness of the shaft's teeth."""
        return self.module * (math.pi / 2 + 2 * self.shift * math.tan(PRESSURE_ANGLE))

    @property
    def base_radius(self) -> float:
        return self.module * self.teeth / 2 * math.cos(PRESSURE_ANGLE)

    @property
    def hub_diameters(self) -> tuple[float, float]:
        """The minor and the major diameter of the hub."""
        return self.diameter - 2 * self.module, self.diameter

    @property
    def shaft_diameters(self) -> tuple[float, float]:
        return self.diameter - 2.2 * self.module, self.diameter - 0.2 * self.module

    @property
    def size(self) -> str:
        return f"{self.diameter:g} x {self.module:g} x {self.teeth}"
