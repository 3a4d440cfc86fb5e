"""A module or folder for each kind of drive: parameters to dimensions, findings and an Assembly."""

from gearsolid.drives.bevel.pair import Bevel
from gearsolid.drives.crossed import Crossed
from gearsolid.drives.design import Design
from gearsolid.drives.gear import Gear
from gearsolid.drives.pair import Pair
from gearsolid.drives.pin_worm.drive import PinWorm
from gearsolid.drives.planetary.khv import Khv
from gearsolid.drives.planetary.stage import Planetary
from gearsolid.drives.racks.drive import RackPinion
from gearsolid.drives.racks.rack import Rack
from gearsolid.drives.spiroid.drive import Spiroid
from gearsolid.drives.trains.train import Train
from gearsolid.drives.worms.drive import WormDrive
from gearsolid.drives.worms.worm import Worm

KINDS: dict[str, type[Design]] = {
    kind.kind: kind
    for kind in (Gear, Pair, Planetary, Khv, Worm, WormDrive, Rack, RackPinion, Bevel, Crossed, Spiroid, PinWorm, Train)
}
