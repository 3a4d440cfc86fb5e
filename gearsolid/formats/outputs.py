"""From the names of output files to the files: which format each is, and which parts it holds."""

import os
from collections.abc import Callable, Iterable
from functools import partial
from pathlib import Path
from typing import NamedTuple

from gearsolid.errors import FileError
from gearsolid.formats.model import Model, Shapes
from gearsolid.formats.step import write_step
from gearsolid.formats.stl import write_stl
from gearsolid.geometry.assembly import Assembly
from gearsolid.spelling import did_you_mean

PathLike = str | os.PathLike[str]
Writers = dict[Path, Callable[[Path], None]]
_PART = "{part}"


class Format(NamedTuple):
    write: Callable[[Path, Model], None]
    uses_triangles: bool


FORMATS = {
    ".step": Format(write_step, uses_triangles=False),
    ".stp": Format(write_step, uses_triangles=False),
    ".stl": Format(write_stl, uses_triangles=True),
}


def suffix_of(name: PathLike, known: Iterable[str]) -> str:
    """The file name's suffix in lower case, which must be one of those known."""
    text, known = os.fspath(name), list(known)
    suffix = Path(text).suffix.lower()
    if "\0" in text:
        raise FileError(f"Cannot write {text!r}: a file name cannot hold a null character.")
    if suffix not in known or text.endswith(("/", os.sep)):
        problem = f"{suffix} is not a known format" if suffix and suffix not in known else "it has no suffix"
        near = did_you_mean(suffix, known, cutoff=0.8)
        raise FileError(f"Cannot tell how to write {text!r}: {problem}. {near}")
    return suffix


def format_of(name: PathLike) -> Format:
    return FORMATS[suffix_of(name, FORMATS)]


def model_writers(names: Iterable[PathLike], shapes: Shapes, angle: float) -> Writers:
    """A writer for each file. A name with {part} gives a file for each distinct part, in its own frame."""
    writers: Writers = {}
    # Triangles go first: they are quick, and their limits may refuse the whole job.
    for name in sorted(names, key=lambda name: not format_of(name).uses_triangles):
        text = os.fspath(name)
        models = {text: Model(shapes, shapes.assembly, angle)}
        if _PART in text:
            models = {
                text.replace(_PART, part): Model(shapes, Assembly.of_one(part, body), 0.0)
                for part, body in shapes.assembly.parts.items()
            }
        for path, model in models.items():
            target = Path(os.path.expanduser(path))  # noqa: PTH111  (the Path method raises on an unknown user)
            if any(os.path.realpath(target) == os.path.realpath(other) for other in writers):
                raise FileError(f"Two outputs are both named {target}. Give each its own name.")
            writers[target] = partial(_write, format_of(name), model)
    return writers


def _write(file_format: Format, model: Model, path: Path) -> None:
    file_format.write(path, model)
