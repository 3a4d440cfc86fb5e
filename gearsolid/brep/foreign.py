"""Solids from elsewhere, in STEP files or CadQuery objects."""

import io
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

from OCP.IFSelect import IFSelect_RetDone
from OCP.STEPCAFControl import STEPCAFControl_Reader
from OCP.TDataStd import TDataStd_Name
from OCP.TDF import TDF_Label, TDF_LabelSequence
from OCP.TopAbs import TopAbs_FACE, TopAbs_SOLID
from OCP.TopLoc import TopLoc_Location
from OCP.XCAFDoc import XCAFDoc_DocumentTool, XCAFDoc_ShapeTool

from gearsolid.brep.documents import new_document, quiet_kernel
from gearsolid.brep.topology import explore
from gearsolid.errors import FileError


class NamedShape(NamedTuple):
    """A placed TopoDS_Shape. The name may be empty."""

    name: str
    shape: Any


def read_step(path: Path, text: str) -> list[NamedShape]:
    """The placed parts in the text of a STEP file, converted to millimetres."""
    document, reader = new_document(), STEPCAFControl_Reader()
    with quiet_kernel(), io.BytesIO(text.encode()) as stream:
        whole = reader.ChangeReader().ReadStream("input", stream) == IFSelect_RetDone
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
    return list(explore(shape, TopAbs_SOLID))


def has_loose_faces(shape: Any) -> bool:
    return any(True for _ in explore(shape, TopAbs_FACE, outside=TopAbs_SOLID))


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
