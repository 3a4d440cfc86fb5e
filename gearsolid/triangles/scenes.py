"""Placed and coloured meshes, for looking at."""

from collections.abc import Mapping
from typing import NamedTuple

from gearsolid.geometry.arrays import Floats
from gearsolid.geometry.assembly import Assembly, Color
from gearsolid.triangles.meshes import Mesh


class Item(NamedTuple):
    name: str
    mesh: Mesh
    pose: Floats
    color: Color
    opacity: float = 1.0


def scene_of(assembly: Assembly, angle: float, meshes: Mapping[str, Mesh], colors: Mapping[str, Color]) -> list[Item]:
    return [Item(each.name, meshes[each.part], each.pose(angle), colors[each.part]) for each in assembly.instances]
