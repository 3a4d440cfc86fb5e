"""Binary STL in millimetres. An assembly is one file with a closed shell for each instance."""

from pathlib import Path

import numpy as np

from gearsolid.errors import ComputationError
from gearsolid.formats.model import Model
from gearsolid.geometry.arrays import units
from gearsolid.triangles.meshes import Mesh

RECORD = np.dtype([("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("attribute", "<u2")])
HEADER_SIZE = 84
_CHUNK = 500_000


def write_stl(path: Path, model: Model) -> None:
    meshes = model.shapes.meshes()
    shells = [
        as_stored(meshes[instance.part].moved(instance.pose(model.angle)), instance.name)
        for instance in model.assembly.instances
    ]
    with path.open("wb") as stream:
        stream.write(f"gearsolid {model.assembly.name}, mm".encode("ascii", "replace")[:80].ljust(80))
        stream.write(sum(len(shell.faces) for shell in shells).to_bytes(4, "little"))
        for shell in shells:
            for start in range(0, len(shell.faces), _CHUNK):
                corners = shell.vertices[shell.faces[start : start + _CHUNK]]
                records = np.zeros(len(corners), RECORD)
                records["normal"] = units(np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]))
                records["corners"] = corners
                stream.write(records.data)


def as_stored(mesh: Mesh, name: str) -> Mesh:
    """The mesh as a reader will see it: in single precision, where vertices that round alike are one."""
    rounded = mesh.vertices.astype(np.float32).astype(float) + 0.0
    welded = Mesh(rounded, mesh.faces).welded()
    if len(welded.vertices) < len(rounded) and not welded.is_watertight():
        raise ComputationError(
            f"The {name} has details too fine for the single precision of a mesh file, so nothing was written. "
            "Write STEP, or use a coarser tolerance."
        )
    return welded
