"""Exact CAD solids of gears and gear drives. Everything public is here; the modules below are not."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from gearsolid.api import (
    build,
    candidates,
    check,
    export,
    load,
    plot,
    report,
    save,
    size,
    to_cadquery,
    to_trimesh,
    to_wire,
)
from gearsolid.drives import KINDS
from gearsolid.drives.design import Design
from gearsolid.drives.findings import Finding
from gearsolid.errors import ComputationError, DesignError, FileError, WillNotRunError
from gearsolid.interference.results import PairCheck
from gearsolid.reporting.check import Check
from gearsolid.reporting.report import Report
from gearsolid.version import __version__

if TYPE_CHECKING:
    from gearsolid.catalogue.rows import Built
    from gearsolid.drives.bevel.pair import Bevel
    from gearsolid.drives.crossed import Crossed
    from gearsolid.drives.gear import Gear
    from gearsolid.drives.pair import Pair
    from gearsolid.drives.pin_worm.drive import PinWorm
    from gearsolid.drives.planetary.khv import Khv
    from gearsolid.drives.planetary.stage import Planetary
    from gearsolid.drives.racks.drive import RackPinion
    from gearsolid.drives.racks.rack import Rack
    from gearsolid.drives.spiroid.drive import Spiroid
    from gearsolid.drives.trains.stages import Stage
    from gearsolid.drives.trains.train import Train
    from gearsolid.drives.worms.drive import WormDrive
    from gearsolid.drives.worms.worm import Worm

_LATE = {
    "Built": "catalogue.rows",
    "Stage": "drives.trains.stages",
    **{place.rpartition(".")[2]: f"drives.{place.rpartition('.')[0]}" for place in KINDS.places.values()},
}


def __getattr__(name: str) -> Any:
    if name not in _LATE:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_LATE[name]}"), name)


def __dir__() -> list[str]:
    return __all__


__all__ = [
    "Bevel",
    "Built",
    "Check",
    "ComputationError",
    "Crossed",
    "Design",
    "DesignError",
    "FileError",
    "Finding",
    "Gear",
    "Khv",
    "Pair",
    "PairCheck",
    "PinWorm",
    "Planetary",
    "Rack",
    "RackPinion",
    "Report",
    "Spiroid",
    "Stage",
    "Train",
    "WillNotRunError",
    "Worm",
    "WormDrive",
    "__version__",
    "build",
    "candidates",
    "check",
    "export",
    "load",
    "plot",
    "report",
    "save",
    "size",
    "to_cadquery",
    "to_trimesh",
    "to_wire",
]
