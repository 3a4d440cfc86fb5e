"""The parameters that the linkages share."""

from __future__ import annotations

from gearsolid.design.declaring import ListedOrNone, Value, declare, parameters
from gearsolid.design.design import Group
from gearsolid.design.parameters import Parameter
from gearsolid.kinds.groups.mechanisms import length


def angles(help: str, example: tuple[float, ...], low: float = -720, high: float = 720) -> Parameter:
    return Parameter(help=help, unit="degrees", low=low, high=high, most=len(example), example=example)


@parameters
class Links(Group):
    """The crank, the coupler and the section of the links. A bore is in the crank."""

    crank: Value[float | None] = declare(length("Length of the crank", 25, "solved"), default=None)
    coupler: Value[float | None] = declare(length("Length of the coupler", 90, "solved"), default=None)
    time_ratio: Value[float | None] = declare(
        Parameter(
            help="Time of the slow stroke over that of the quick one", low=1, high=20, notation="ratio", example=1.2
        ),
        default=None,
    )
    link_width: Value[float | None] = declare(
        length("Width of the links in their plane", 10, "to suit the lengths"), default=None
    )
    width: Value[float | None] = declare(length("Thickness of each layer", 5, "0.4 link widths"), default=None)


@parameters
class Positions(Group):
    """A crank that passes three given angles, and that may not turn fully."""

    crank_angles: ListedOrNone[float] = declare(angles("Three angles of the crank", (45, 90, 135)), default=None)
    rocking: Value[bool] = declare(
        Parameter(help="Accept a crank that cannot turn fully, and rock it", kind=bool, example=True), default=False
    )
