"""Basic racks: the tooth proportions that a cutting tool is made to."""

from typing import NamedTuple


class BasicRack(NamedTuple):
    """The pressure angle in degrees, and three lengths in modules."""

    pressure_angle: float
    addendum: float
    dedendum: float
    root_radius: float


ISO_53_A = BasicRack(20.0, 1.0, 1.25, 0.38)
