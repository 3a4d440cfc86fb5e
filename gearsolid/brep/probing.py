"""Exact distances to a solid from elsewhere, for the few points where its triangles leave a doubt."""

from functools import cached_property
from typing import Any

import numpy as np
from OCP.BRepBuilderAPI import BRepBuilderAPI_MakeVertex
from OCP.BRepClass3d import BRepClass3d_SolidClassifier
from OCP.BRepExtrema import BRepExtrema_DistShapeShape
from OCP.gp import gp_Pnt
from OCP.TopAbs import TopAbs_IN, TopAbs_SHELL

from gearsolid.brep.topology import explore
from gearsolid.errors import ComputationError
from gearsolid.geometry.arrays import Floats


class KernelSurface:
    def __init__(self, solid: Any) -> None:
        self._solid = solid

    @cached_property
    def _classifier(self) -> Any:
        return BRepClass3d_SolidClassifier(self._solid)

    def nearest(self, point: Floats) -> Floats:
        vertex = BRepBuilderAPI_MakeVertex(gp_Pnt(*point)).Vertex()
        found = [BRepExtrema_DistShapeShape(vertex, shell) for shell in explore(self._solid, TopAbs_SHELL)]
        if not all(each.IsDone() for each in found):
            raise ComputationError("The CAD kernel could not measure a distance to a solid.")
        return np.array(min(found, key=lambda each: each.Value()).PointOnShape2(1).Coord())

    def contains(self, point: Floats) -> bool:
        self._classifier.Perform(gp_Pnt(*point), 1e-7)
        return bool(self._classifier.State() == TopAbs_IN)
