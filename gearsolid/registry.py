"""Every kind of design, by its name in the command and in design files."""

import re
from collections.abc import Iterator, Mapping, Sequence
from importlib import import_module
from importlib.util import find_spec
from types import SimpleNamespace
from typing import Any

from gearsolid.design.declaring import declared
from gearsolid.design.design import Design
from gearsolid.design.parameters import Parameter


class Kinds(Mapping[str, type[Design]]):
    """The classes of some kinds. `places` has the module and the name of each class."""

    def __init__(self, places: Mapping[str, tuple[str, str]]) -> None:
        self.places = places

    def __getitem__(self, word: str) -> type[Design]:
        module, name = self.places[word]
        kind: type[Design] = getattr(import_module(module), name)
        return kind

    def __iter__(self) -> Iterator[str]:
        return iter(self.places)

    def __len__(self) -> int:
        return len(self.places)


def _listed() -> dict[str, tuple[str, str]]:
    """The kinds in `all_kinds`. Its code runs with an import function that only notes each name.

    The code comes from the module's loader, so this also works in a zip file or a frozen program.
    """
    places = {}

    def note(module: str, _globals: object, _locals: object, names: Sequence[str], _level: int) -> SimpleNamespace:
        for name in names:
            places[re.sub(r"\B(?=[A-Z][a-z])", "-", name).lower()] = module, name
        return SimpleNamespace(**dict.fromkeys(names))

    spec: Any = find_spec("gearsolid.all_kinds")
    exec(spec.loader.get_code(spec.name), {"__builtins__": {"__import__": note}})
    return places


KINDS = Kinds(_listed())
"""The kinds that are public classes. The word for `WormDrive` is `worm-drive`."""
DESIGNS = Kinds(
    {
        **KINDS.places,
        "size": ("gearsolid.kinds.sizing", "Sizing"),
        "gearbox": ("gearsolid.gearboxes.gearbox", "Gearbox"),
        "identify": ("gearsolid.identifying.identify", "Identify"),
    }
)
"""The public kinds, and also the searches, each of which chooses a design of a public kind."""


def all_parameters() -> dict[str, Parameter]:
    """The parameters of every kind that a flag or a table's cell can give. This loads every kind."""
    return {name: each for kind in DESIGNS.values() for name, (each, _) in declared(kind).items() if name != "stages"}
