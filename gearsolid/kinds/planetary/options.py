"""The parameters that the drives with planets share."""

from __future__ import annotations

from typing import NamedTuple

from gearsolid.design.declaring import Value, declare, parameters
from gearsolid.design.design import Group
from gearsolid.design.parameters import Parameter
from gearsolid.kinds.groups.teeth import length_parameter


def efficiency_parameter(example: float) -> Parameter:
    return Parameter(
        help="Efficiency of one mesh, with its axes at rest", unit="fraction", low=0.5, high=1, example=example
    )


@parameters
class RunningClearances(Group):
    """The clearances of the planets."""

    axial_clearance: Value[float | None] = declare(
        length_parameter("Gap between rows of gears, and from them to a plate", "half a module", 1), default=None
    )
    pin_clearance: Value[float | None] = declare(
        Parameter(
            help="How much larger a planet's bore is than what it turns on",
            unit="mm",
            low=0,
            high=100,
            gives_way=True,
            default="module/20",
            example=0.1,
        ),
        default=None,
    )


class Clearances(NamedTuple):
    """The gap between rows of gears, and the play of a planet on its pin, in mm."""

    axial: float
    pin: float


def clearances_of(design: RunningClearances, module: float) -> Clearances:
    pin = module / 20 if design.pin_clearance is None else design.pin_clearance
    return Clearances(design.axial_clearance or module / 2, pin)
