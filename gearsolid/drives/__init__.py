"""A module or folder for each kind of drive: parameters to dimensions, findings and an Assembly."""

from collections.abc import Iterator, Mapping
from importlib import import_module

from gearsolid.drives.design import Design


class Kinds(Mapping[str, type[Design]]):
    """Classes by name. Each is imported when it is first asked for, since all of them take longer than a report."""

    def __init__(self, places: Mapping[str, str]) -> None:
        self.places = places

    def __getitem__(self, name: str) -> type[Design]:
        module, _, attribute = self.places[name].rpartition(".")
        kind: type[Design] = getattr(import_module(f"{__name__}.{module}"), attribute)
        return kind

    def __iter__(self) -> Iterator[str]:
        return iter(self.places)

    def __len__(self) -> int:
        return len(self.places)


KINDS = Kinds(
    {
        "gear": "gear.Gear",
        "pair": "pair.Pair",
        "planetary": "planetary.stage.Planetary",
        "khv": "planetary.khv.Khv",
        "worm": "worms.worm.Worm",
        "worm-drive": "worms.drive.WormDrive",
        "rack": "racks.rack.Rack",
        "rack-pinion": "racks.drive.RackPinion",
        "bevel": "bevel.pair.Bevel",
        "crossed": "crossed.Crossed",
        "spiroid": "spiroid.drive.Spiroid",
        "pin-worm": "pin_worm.drive.PinWorm",
        "train": "trains.train.Train",
    }
)
DESIGNS = Kinds({**KINDS.places, "size": "sizing.Sizing"})
"""By the word that a command or a file has for it."""
