"""From the names of output files to the files: which format each is, and which parts it holds."""

import os
import re
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from pathlib import Path
from typing import NamedTuple

from gearsolid.errors import FileError
from gearsolid.formats.glb import write_glb
from gearsolid.formats.model import Model, Shapes
from gearsolid.formats.staging import Job, PathLike
from gearsolid.formats.step import write_step
from gearsolid.formats.stl import write_stl
from gearsolid.geometry.assembly import Assembly
from gearsolid.spelling import did_you_mean

_PART = "{part}"


class Format(NamedTuple):
    write: Callable[[Path, Model], None]
    uses_triangles: bool


FORMATS = {
    ".step": Format(write_step, uses_triangles=False),
    ".stp": Format(write_step, uses_triangles=False),
    ".stl": Format(write_stl, uses_triangles=True),
    ".glb": Format(write_glb, uses_triangles=True),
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


def names_parts(name: PathLike) -> bool:
    return _PART in os.fspath(name)


def model_jobs(names: Iterable[PathLike], shapes: Shapes, angle: float) -> Iterator[Job]:
    """A job for each file. A name with {part} gives a file for each distinct part, in its own frame."""
    for name in names:
        text, write = os.fspath(name), format_of(name).write
        if stray := re.search(r"\{(parts?|name)\}", text.replace(_PART, ""), re.IGNORECASE):
            raise FileError(f"{stray[0]} in {text!r} stands for nothing. Did you mean {_PART}?")
        models = {text: Model(shapes, shapes.assembly, angle)}
        if names_parts(name):
            models = {
                text.replace(_PART, part): Model(shapes, Assembly.of_one(part, body), 0.0)
                for part, body in shapes.assembly.parts.items()
            }
        yield from (Job(path, partial(_write, write, model)) for path, model in models.items())


def _write(write: Callable[[Path, Model], None], model: Model, path: Path) -> None:
    write(path, model)
