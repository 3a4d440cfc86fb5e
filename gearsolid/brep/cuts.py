"""Taking a small solid out of some faces of a shell, at no cost for the faces that it does not reach."""

from typing import Any

from OCP.BOPAlgo import BOPAlgo_Builder
from OCP.BRep import BRep_Builder
from OCP.BRepAdaptor import BRepAdaptor_Curve
from OCP.BRepClass3d import BRepClass3d_SolidClassifier
from OCP.TopAbs import TopAbs_EDGE, TopAbs_FACE, TopAbs_OUT, TopAbs_SHELL
from OCP.TopExp import TopExp_Explorer
from OCP.TopoDS import TopoDS, TopoDS_Compound
from OCP.TopTools import TopTools_MapOfOrientedShape

from gearsolid.errors import ComputationError

_ON_SURFACE = 1e-5


def cut_faces(faces: list[Any], tool: Any) -> list[Any]:
    """The faces less what lies in the tool, and the walls of the hollow. The tool must not reach their free edges."""
    builder, together = BRep_Builder(), TopoDS_Compound()
    builder.MakeCompound(together)
    for face in faces:
        builder.Add(together, face)
    splitter = BOPAlgo_Builder()
    splitter.AddArgument(together)
    splitter.AddArgument(_parts(tool, TopAbs_SHELL)[0])
    splitter.Perform()
    if splitter.HasErrors():
        raise ComputationError("The CAD kernel could not cut a hole or keyseat. Change its size a little.")

    def pieces(whole: list[Any]) -> list[Any]:
        return [piece for face in whole for piece in list(splitter.Modified(face)) or [face]]

    classifier = BRepClass3d_SolidClassifier(tool)

    def is_outside(edge: Any) -> bool:
        curve = BRepAdaptor_Curve(TopoDS.Edge_s(edge))
        classifier.Perform(curve.Value(0.6 * curve.FirstParameter() + 0.4 * curve.LastParameter()), _ON_SURFACE)
        return bool(classifier.State() == TopAbs_OUT)

    kept = [piece for piece in pieces(faces) if any(map(is_outside, _parts(piece, TopAbs_EDGE)))]
    # In a closed shell each edge is run both ways. That tells the pieces of the tool that line the hollow.
    spare = [piece.Reversed() for piece in pieces(_parts(tool, TopAbs_FACE))]
    ways = TopTools_MapOfOrientedShape()
    added = kept
    while True:
        for edge in (edge for face in added for edge in _parts(face, TopAbs_EDGE)):
            ways.Add(edge)
        closing = [
            any(ways.Contains(edge.Reversed()) and not ways.Contains(edge) for edge in _parts(piece, TopAbs_EDGE))
            for piece in spare
        ]
        if not any(closing):
            return kept
        added = [piece for piece, closes in zip(spare, closing, strict=True) if closes]
        kept = kept + added
        spare = [piece for piece, closes in zip(spare, closing, strict=True) if not closes]


def _parts(shape: Any, kind: Any) -> list[Any]:
    found, explorer = [], TopExp_Explorer(shape, kind)
    while explorer.More():
        found.append(explorer.Current())
        explorer.Next()
    return found
