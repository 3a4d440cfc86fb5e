"""Taking a small solid out of some faces of a shell, at no cost for the faces that it does not reach."""

from typing import Any

from OCP.BOPAlgo import BOPAlgo_Builder
from OCP.BRep import BRep_Builder
from OCP.BRepAdaptor import BRepAdaptor_Curve
from OCP.BRepCheck import BRepCheck_Analyzer
from OCP.BRepClass3d import BRepClass3d_SolidClassifier
from OCP.TopAbs import TopAbs_EDGE, TopAbs_FACE, TopAbs_OUT, TopAbs_SHELL
from OCP.TopExp import TopExp_Explorer
from OCP.TopoDS import TopoDS, TopoDS_Compound
from OCP.TopTools import TopTools_MapOfOrientedShape, TopTools_MapOfShape

from gearsolid.errors import ComputationError

_ON_SURFACE = 1e-9
# Where a tool misses a corner by about the kernel's tolerance, the cut fails unless the two are taken as touching.
_MERGING_DISTANCES = 0.0, 2e-5


def cut_faces(faces: list[Any], tool: Any) -> list[Any]:
    """The faces less what lies in the tool, and the walls of the hollow. The tool must not reach their free edges."""
    border = _free_edges(faces)
    for merging in _MERGING_DISTANCES:
        kept = _cut(faces, tool, merging)
        if kept and _free_edges(kept) == border and all(BRepCheck_Analyzer(face).IsValid() for face in kept):
            return kept
    raise ComputationError("The CAD kernel could not cut a hole, a keyseat or a rack's end. Change a size a little.")


def _cut(faces: list[Any], tool: Any, merging: float) -> list[Any]:
    builder, together = BRep_Builder(), TopoDS_Compound()
    builder.MakeCompound(together)
    for face in faces:
        builder.Add(together, face)
    splitter = BOPAlgo_Builder()
    splitter.AddArgument(together)
    splitter.AddArgument(_parts(tool, TopAbs_SHELL)[0])
    splitter.SetFuzzyValue(merging)
    splitter.Perform()
    if splitter.HasErrors():
        return []

    def pieces(whole: list[Any]) -> list[Any]:
        return [piece for face in whole for piece in list(splitter.Modified(face)) or [face]]

    spare = [piece.Reversed() for piece in pieces(_parts(tool, TopAbs_FACE))]
    classifier, on_tool = BRepClass3d_SolidClassifier(tool), TopTools_MapOfShape()
    for edge in (edge for piece in spare for edge in _parts(piece, TopAbs_EDGE)):
        on_tool.Add(edge)

    def is_outside(edge: Any) -> bool:
        # The edges on the tool are known by identity: any distance that told them would also swallow a sliver.
        if on_tool.Contains(edge):
            return False
        curve = BRepAdaptor_Curve(TopoDS.Edge_s(edge))
        classifier.Perform(curve.Value(0.6 * curve.FirstParameter() + 0.4 * curve.LastParameter()), _ON_SURFACE)
        return bool(classifier.State() == TopAbs_OUT)

    kept = [piece for piece in pieces(faces) if any(map(is_outside, _parts(piece, TopAbs_EDGE)))]
    # In a closed shell each edge is run both ways. That tells the pieces of the tool that line the hollow.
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


def _free_edges(faces: list[Any]) -> int:
    """How many edges are not run just once each way."""
    edges, ways = [edge for face in faces for edge in _parts(face, TopAbs_EDGE)], TopTools_MapOfOrientedShape()
    repeated = sum(not ways.Add(edge) for edge in edges)
    return repeated + sum(not ways.Contains(edge.Reversed()) for edge in edges)


def _parts(shape: Any, kind: Any) -> list[Any]:
    found, explorer = [], TopExp_Explorer(shape, kind)
    while explorer.More():
        found.append(explorer.Current())
        explorer.Next()
    return found
