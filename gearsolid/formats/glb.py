"""Binary glTF, for viewers. The format is in metres with Y up, which a root node sees to."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np

from gearsolid.formats.model import Model
from gearsolid.triangles.scenes import Item, scene_of

_TO_GLTF = np.array([[1e-3, 0, 0, 0], [0, 0, 1e-3, 0], [0, -1e-3, 0, 0], [0, 0, 0, 1]])


def write_glb(path: Path, model: Model) -> None:
    write_items(path, scene_of(model.assembly, model.angle, model.shapes.meshes(), model.shapes.colors()))


def write_items(path: Path, items: Sequence[Item]) -> None:
    import trimesh

    scene = trimesh.Scene(base_frame=":world")
    scene.graph.update(":millimetres", matrix=_TO_GLTF)
    names: dict[object, str] = {}
    for item in items:
        name = names.setdefault((item.mesh, item.color), item.name)
        if name not in scene.geometry:
            material = trimesh.visual.material.PBRMaterial(
                name=name,
                baseColorFactor=[*map(_linear, item.color), item.opacity],
                metallicFactor=0.1,
                roughnessFactor=0.6,
                alphaMode="OPAQUE" if item.opacity == 1 else "BLEND",
            )
            visual = trimesh.visual.TextureVisuals(material=material)
            scene.geometry[name] = trimesh.Trimesh(item.mesh.vertices, item.mesh.faces, visual=visual, process=False)
        scene.graph.update(item.name, frame_from=":millimetres", matrix=item.pose, geometry=name)
    # Without normals a viewer shades each triangle flat, which keeps the edges sharp.
    path.write_bytes(scene.export(file_type="glb", include_normals=False))


def _linear(srgb: float) -> float:
    return srgb / 12.92 if srgb <= 0.04045 else float(((srgb + 0.055) / 1.055) ** 2.4)
