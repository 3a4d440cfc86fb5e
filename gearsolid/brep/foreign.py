"""Solids from elsewhere, in STEP files or CadQuery objects, as named triangles."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from OCP.Bnd import Bnd_Box
from OCP.BRep import BRep_Tool
from OCP.BRepAdaptor import BRepAdaptor_Curve, BRepAdaptor_Surface
from OCP.BRepBndLib import BRepBndLib
from OCP.BRepBuilderAPI import BRepBuilderAPI_Copy
from OCP.BRepMesh import BRepMesh_IncrementalMesh
from OCP.GeomAbs import GeomAbs_Line, GeomAbs_Plane
from OCP.IFSelect import IFSelect_RetDone
from OCP.STEPCAFControl import STEPCAFControl_Reader
from OCP.TDataStd import TDataStd_Name
from OCP.TDF import TDF_Label, TDF_LabelSequence
from OCP.TopAbs import TopAbs_EDGE, TopAbs_FACE, TopAbs_REVERSED, TopAbs_SHAPE, TopAbs_SOLID
from OCP.TopExp import TopExp_Explorer
from OCP.TopLoc import TopLoc_Location
from OCP.TopoDS import TopoDS
from OCP.XCAFDoc import XCAFDoc_DocumentTool, XCAFDoc_ShapeTool

from gearsolid.brep.documents import new_document, quiet_kernel
from gearsolid.errors import FileError
from gearsolid.geometry.arrays import Floats
from gearsolid.geometry.rigid import moved


class NamedShape(NamedTuple):
    """A placed TopoDS_Shape. The name may be empty."""

    name: str
    shape: Any


def read_step(path: Path) -> list[NamedShape]:
    """The placed parts of a STEP file, converted to millimetres."""
    document, reader = new_document(), STEPCAFControl_Reader()
    with quiet_kernel(), path.open("rb") as stream:
        whole = reader.ChangeReader().ReadStream(path.name, stream) == IFSelect_RetDone
        # The kernel skips what it cannot parse, and a missing part would read as clear.
        whole = whole and reader.Reader().WS().ModelCheckList().IsEmpty(True) and reader.Transfer(document)
    if not whole:
        raise FileError(f"{path} is damaged, holds no shapes, or is not a STEP file. Export it again.")
    roots = TDF_LabelSequence()
    XCAFDoc_DocumentTool.ShapeTool_s(document.Main()).GetFreeShapes(roots)
    return [leaf for root in roots for leaf in _leaves(root, TopLoc_Location(), "")]


def cadquery_shapes(thing: Any) -> list[NamedShape]:
    """The placed shapes of a CadQuery Assembly, Workplane or Shape."""
    import cadquery as cq

    if isinstance(thing, cq.Assembly):
        return [NamedShape(name.rpartition("/")[2], shape.moved(place).wrapped) for shape, name, place, _ in thing]
    values = thing.vals() if isinstance(thing, cq.Workplane) else [thing]
    return [NamedShape("", value.wrapped) for value in values if isinstance(value, cq.Shape)]


def solids_in(shape: Any) -> list[Any]:
    return list(_explore(shape, TopAbs_SOLID))


def has_loose_faces(shape: Any) -> bool:
    return any(True for _ in _explore(shape, TopAbs_FACE, outside=TopAbs_SOLID))


def diagonal(solid: Any) -> float:
    box = Bnd_Box()
    BRepBndLib.Add_s(solid.Located(TopLoc_Location()), box, False)
    return float(np.sqrt(box.SquareExtent()))


def is_polyhedron(solid: Any) -> bool:
    """Whether triangles can match the solid exactly."""
    return all(
        BRepAdaptor_Surface(TopoDS.Face(face)).GetType() == GeomAbs_Plane for face in _explore(solid, TopAbs_FACE)
    ) and all(BRepAdaptor_Curve(TopoDS.Edge(edge)).GetType() == GeomAbs_Line for edge in _explore(solid, TopAbs_EDGE))


def solid_triangles(solid: Any, tolerance: float) -> Floats:
    """Loose triangles (n, 3, 3) within `tolerance` of a solid. A face that cannot be meshed leaves a hole."""
    # The mesher stores its work in the shape, which may be the caller's.
    solid = BRepBuilderAPI_Copy(solid, False).Shape()
    BRepMesh_IncrementalMesh(solid, tolerance, False, 0.5, True)
    blocks = [np.zeros((0, 3, 3))]
    for face in _explore(solid, TopAbs_FACE):
        location = TopLoc_Location()
        mesh = BRep_Tool.Triangulation_s(TopoDS.Face(face), location)
        if mesh is None:
            continue
        nodes = np.array([mesh.Node(index + 1).Coord() for index in range(mesh.NbNodes())])
        corners = np.array([mesh.Triangle(index + 1).Get() for index in range(mesh.NbTriangles())]) - 1
        motion = location.Transformation()
        nodes = moved(nodes, np.array([[motion.Value(row, column) for column in (1, 2, 3, 4)] for row in (1, 2, 3)]))
        blocks.append(nodes[corners[:, :: -1 if face.Orientation() == TopAbs_REVERSED else 1]])
    return np.concatenate(blocks)


def _leaves(label: Any, location: Any, name: str) -> Iterator[NamedShape]:
    if not XCAFDoc_ShapeTool.IsAssembly_s(label):
        yield NamedShape(name or _name(label), XCAFDoc_ShapeTool.GetShape_s(label).Moved(location))
        return
    components = TDF_LabelSequence()
    XCAFDoc_ShapeTool.GetComponents_s(label, components)
    for component in components:
        part = TDF_Label()
        XCAFDoc_ShapeTool.GetReferredShape_s(component, part)
        yield from _leaves(part, location * XCAFDoc_ShapeTool.GetLocation_s(component), _name(component))


def _name(label: Any) -> str:
    """A label's name, unless it is one that the kernel or an exporter made up."""
    attribute = TDataStd_Name()
    name = attribute.Get().ToExtString() if label.FindAttribute(TDataStd_Name.GetID_s(), attribute) else ""
    made_up = name.isdigit() or name.startswith(("=>", "NAUO", "Open CASCADE")) or name in ("SOLID", "COMPOUND")
    return "" if made_up else str(name).strip()


def _explore(shape: Any, kind: Any, outside: Any = TopAbs_SHAPE) -> Iterator[Any]:
    explorer = TopExp_Explorer(shape, kind, outside)
    while explorer.More():
        yield explorer.Current()
        explorer.Next()
