"""Exact CAD solids of gears and gear drives. Everything public is here; the modules below are not."""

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
from gearsolid.catalogue.rows import Built
from gearsolid.drives.bevel.pair import Bevel
from gearsolid.drives.crossed import Crossed
from gearsolid.drives.design import Design
from gearsolid.drives.findings import Finding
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
from gearsolid.errors import ComputationError, DesignError, FileError, WillNotRunError
from gearsolid.interference.results import PairCheck
from gearsolid.reporting.check import Check
from gearsolid.reporting.report import Report
from gearsolid.version import __version__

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
