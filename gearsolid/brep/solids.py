"""A Body as an OCCT solid.

Every boundary is known beforehand, so faces are put together from shared vertices and edges. No tooth is
intersected or sewn, which is both why it is fast and why it cannot fail by luck.
"""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from OCP.BRep import BRep_Builder
from OCP.BRepBuilderAPI import BRepBuilderAPI_Transform
from OCP.BRepCheck import BRepCheck_Analyzer
from OCP.Geom import Geom_Plane
from OCP.gp import gp_Dir, gp_Pnt, gp_Trsf
from OCP.TopAbs import TopAbs_REVERSED
from OCP.TopLoc import TopLoc_Location
from OCP.TopoDS import TopoDS_Edge, TopoDS_Face, TopoDS_Shell, TopoDS_Solid, TopoDS_Vertex, TopoDS_Wire

from gearsolid.brep.carriers import EdgeCarrier, FaceCarrier, tooth_carriers
from gearsolid.brep.cuts import cut_faces
from gearsolid.errors import ComputationError
from gearsolid.geometry.annuli import annulus_of, reach_of
from gearsolid.geometry.arrays import Floats
from gearsolid.geometry.body import Body, Cap, Wall
from gearsolid.geometry.rigid import moved

_builder = BRep_Builder()


def build_solid(body: Body) -> Any:
    """The body as a TopoDS_Solid."""
    walls = [_WallShapes(wall, body.module) for wall in body.walls]
    shell = TopoDS_Shell()
    _builder.MakeShell(shell)
    reached: list[Any] = []
    for wall, shapes in zip(body.walls, walls, strict=True):
        if any(reach_of(cut).overlap(annulus_of(wall)) > 0 for cut in body.cuts):
            reached += shapes.faces()
        else:
            for face in shapes.faces():
                _builder.Add(shell, face)
    for cut in body.cuts:
        reached = cut_faces(
            reached, BRepBuilderAPI_Transform(build_solid(cut.tool), kernel_motion(cut.pose), True).Shape()
        )
    for face in reached:
        _builder.Add(shell, face)
    for cap in body.caps:
        _builder.Add(shell, _cap_face(body, cap, walls))
    shell.Closed(True)
    solid = TopoDS_Solid()
    _builder.MakeSolid(solid)
    _builder.Add(solid, shell)
    return solid


def build_outline(body: Body) -> Any:
    """The bottom edge of the teeth as a closed TopoDS_Wire, counter-clockwise. It is above any run-out or chamfer."""
    wall = body.walls[0]
    band = wall.full_bands[0]
    return _wire(_WallShapes(replace(wall, bands=(band,)), body.module).across[0])


def require_valid(solid: Any, name: str) -> None:
    if not BRepCheck_Analyzer(solid, True, True).IsValid():
        raise ComputationError(
            f"The solid of the {name} failed the CAD kernel's validity check, so nothing was written. "
            "This is a fault in gearsolid: please report it with the parameters."
        )


def kernel_motion(matrix: Floats) -> Any:
    """A 4 x 4 rigid motion as a gp_Trsf."""
    motion = gp_Trsf()
    motion.SetValues(*matrix[:3].ravel().tolist())
    motion.SetScaleFactor(1.0)  # Rounding leaves a scale that the kernel would refuse as a location.
    return motion


class _WallShapes:
    """The edges of a wall, each row a list that goes once around it, and its faces."""

    def __init__(self, wall: Wall, module: float) -> None:
        self._hollow = wall.hollow
        self._tooth = tooth = tooth_carriers(wall, module)
        matrices = wall.pattern.motions()
        self._motions = [kernel_motion(matrix) for matrix in matrices]
        self.heights = tooth.corners[0, 0, 2], tooth.corners[-1, 0, 2]
        vertices = [
            [self._vertex(point) for point in moved(line, matrices).reshape(-1, 3).tolist()] for line in tooth.corners
        ]
        self.across = [
            self._edges(carriers, line, line[1:] + line[:1])
            for carriers, line in zip(tooth.across, vertices, strict=True)
        ]
        self._vertices = vertices

    def faces(self) -> Iterable[Any]:
        for row, carriers in enumerate(self._tooth.faces):
            along = self._edges(self._tooth.along[row], self._vertices[row], self._vertices[row + 1])
            sides = zip(self.across[row], along[1:] + along[:1], self.across[row + 1], along, strict=True)
            for motion in self._motions:
                for carrier in carriers:
                    yield self._face(carrier, motion, *next(sides))

    def _vertex(self, point: list[float]) -> Any:
        vertex = TopoDS_Vertex()
        _builder.MakeVertex(vertex, gp_Pnt(*point), self._tooth.tolerance)
        return vertex

    def _edges(self, carriers: list[EdgeCarrier], starts: list[Any], stops: list[Any]) -> list[Any]:
        edges = []
        ends = zip(starts, stops, strict=True)
        for motion in self._motions:
            for curve, last in carriers:
                start, stop = next(ends)
                edge = TopoDS_Edge()
                _builder.MakeEdge(edge, curve.Transformed(motion), self._tooth.tolerance)
                _builder.Add(edge, start)
                _builder.Add(edge, stop.Reversed())
                _builder.Range(edge, 0.0, last)
                edges.append(edge)
        return edges

    def _face(self, carrier: FaceCarrier, motion: Any, bottom: Any, right: Any, top: Any, left: Any) -> Any:
        face, tolerance = TopoDS_Face(), self._tooth.tolerance
        _builder.MakeFace(face, carrier.surface.Transformed(motion), tolerance)
        _builder.UpdateEdge(bottom, carrier.bottom, face, tolerance)
        _builder.UpdateEdge(top, carrier.top, face, tolerance)
        if left is right:  # The seam of a face that goes all the way around.
            _builder.UpdateEdge(left, carrier.right, carrier.left, face, tolerance)
        else:
            _builder.UpdateEdge(right, carrier.right, face, tolerance)
            _builder.UpdateEdge(left, carrier.left, face, tolerance)
        wire = _wire([bottom, right, top.Reversed(), left.Reversed()])
        _builder.Add(face, wire.Reversed() if carrier.flipped else wire)
        if self._hollow != carrier.flipped:
            face.Orientation(TopAbs_REVERSED)
        return face


def _cap_face(body: Body, cap: Cap, walls: list[_WallShapes]) -> Any:
    outer = cap.rims[0]
    origin = gp_Pnt(0, 0, walls[outer.wall].heights[outer.top])
    face = TopoDS_Face()
    _builder.MakeFace(face, Geom_Plane(origin, gp_Dir(0, 0, 1 if body.faces_up(cap) else -1)), 1e-7)
    for rim in cap.rims:
        edges = walls[rim.wall].across[-1 if rim.top else 0]
        _builder.Add(face, _wire(edges if body.runs_forward(rim) else [e.Reversed() for e in edges[::-1]]))
    return face


def _wire(edges: list[Any]) -> Any:
    wire = TopoDS_Wire()
    _builder.MakeWire(wire)
    for edge in edges:
        _builder.Add(wire, edge)
    wire.Closed(True)
    return wire


def kernel_location(matrix: Floats) -> Any:
    return TopLoc_Location(kernel_motion(matrix))
