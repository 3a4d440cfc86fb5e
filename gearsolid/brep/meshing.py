"""Triangles of solids from elsewhere, by the kernel's mesher. Gearsolid's own bodies never come here."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from OCP.Bnd import Bnd_Box
from OCP.BRep import BRep_Tool
from OCP.BRepAdaptor import BRepAdaptor_Curve, BRepAdaptor_Surface
from OCP.BRepBndLib import BRepBndLib
from OCP.BRepBuilderAPI import BRepBuilderAPI_Copy
from OCP.BRepMesh import BRepMesh_IncrementalMesh
from OCP.GeomAbs import GeomAbs_Line, GeomAbs_Plane
from OCP.IMeshTools import IMeshTools_Parameters
from OCP.TopAbs import TopAbs_EDGE, TopAbs_FACE, TopAbs_REVERSED
from OCP.TopLoc import TopLoc_Location
from OCP.TopoDS import TopoDS

from gearsolid.brep.topology import explore
from gearsolid.geometry.accuracy import Accuracy
from gearsolid.geometry.arrays import Floats, dots, lengths, units
from gearsolid.geometry.rigid import moved

_EXACT = 1e-7
_PROBED_TRIANGLES = 24
_PROBES = np.vstack([(1 - np.eye(3)) / 2, np.full(3, 1 / 3)])


class Triangles(NamedTuple):
    """Loose triangles (n, 3, 3), and how far they may be from the solid. A face that failed leaves a hole."""

    corners: Floats
    tolerance: float


def mesh_solids(solids: list[Any], accuracy: Accuracy) -> Iterator[Triangles]:
    """Copies of one part are meshed once."""
    done: list[tuple[Any, Triangles]] = []
    for solid in solids:
        own = next((triangles for other, triangles in done if solid.IsPartner(other)), None)
        if own is None:
            own = _mesh(solid.Located(TopLoc_Location()), accuracy)
            done.append((solid, own))
        yield own._replace(corners=_located(own.corners.reshape(-1, 3), solid.Location()).reshape(-1, 3, 3))


def _mesh(solid: Any, accuracy: Accuracy) -> Triangles:
    box = Bnd_Box()
    BRepBndLib.Add_s(solid, box, False)
    diagonal = float(np.sqrt(box.SquareExtent()))
    fine = max(_EXACT * diagonal if _is_polyhedron(solid) else accuracy.fine(diagonal), 1e-6)
    # The kernel's own control of the error can make a hundred times the triangles on a spline face, so it is
    # used only where the result without it is measured to be too coarse.
    for controlled, tolerance in (False, fine), (True, accuracy.affordable(diagonal)):
        settings = IMeshTools_Parameters()
        settings.Deflection, settings.Angle, settings.InParallel = 0.8 * tolerance, 0.5, True
        settings.ControlSurfaceDeflection = controlled
        copy = BRepBuilderAPI_Copy(solid, False).Shape()  # The mesher stores its work in the shape.
        BRepMesh_IncrementalMesh(copy, settings)
        faces = [_face_triangles(TopoDS.Face(face)) for face in explore(copy, TopAbs_FACE)]
        error = max((face.tolerance for face in faces), default=0.0)
        if error <= tolerance:
            break
    return Triangles(np.concatenate([np.zeros((0, 3, 3)), *(face.corners for face in faces)]), max(error, tolerance))


def _face_triangles(face: Any) -> Triangles:
    """A meshed face's triangles, with their distance from it as measured on the largest."""
    location = TopLoc_Location()
    mesh = BRep_Tool.Triangulation_s(face, location)
    if mesh is None:
        return Triangles(np.zeros((0, 3, 3)), 0.0)
    nodes = _located(np.array([mesh.Node(index + 1).Coord() for index in range(mesh.NbNodes())]), location)
    ids = np.array([mesh.Triangle(index + 1).Get() for index in range(mesh.NbTriangles())]) - 1
    ids = ids[:, :: -1 if face.Orientation() == TopAbs_REVERSED else 1]
    corners, surface = nodes[ids], BRepAdaptor_Surface(face, False)
    if surface.GetType() == GeomAbs_Plane:
        return Triangles(corners, 0.0)
    normals = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
    largest = np.argsort(lengths(normals))[-_PROBED_TRIANGLES:]
    uv = np.array([[mesh.UVNode(index + 1).Coord() for index in triangle] for triangle in ids[largest].tolist()])
    true = np.array([[surface.Value(u, v).Coord() for u, v in probes] for probes in (_PROBES @ uv).tolist()])
    errors = dots(true - corners[largest, :1], units(normals[largest])[:, None])
    return Triangles(corners, float(np.abs(errors).max()))


def _is_polyhedron(solid: Any) -> bool:
    """Whether triangles can match the solid exactly."""
    faces = (BRepAdaptor_Surface(TopoDS.Face(face)).GetType() for face in explore(solid, TopAbs_FACE))
    edges = (BRepAdaptor_Curve(TopoDS.Edge(edge)).GetType() for edge in explore(solid, TopAbs_EDGE))
    return all(kind == GeomAbs_Plane for kind in faces) and all(kind == GeomAbs_Line for kind in edges)


def _located(points: Floats, location: Any) -> Floats:
    motion = location.Transformation()
    return moved(points, np.array([[motion.Value(row, column) for column in (1, 2, 3, 4)] for row in (1, 2, 3)]))
