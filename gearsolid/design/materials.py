"""The materials of a design: reading their names, and which part is made of which."""

import difflib
import re
from collections.abc import Iterable, Mapping
from types import MappingProxyType
from typing import NamedTuple

from gearsolid.errors import DesignError
from gearsolid.kinematics.assembly import Assembly
from gearsolid.spelling import letters_of, named, setting
from gearsolid.standards.materials import MATERIALS, USUAL, Material

_LONGEST_NAME = 3
"""The most words in the name of a material."""
_ALIKE = {
    "PETG": "^(abs|asa|pc|polycarbonate|pet)$",
    "stainless": "^(ss|aisi)?(30[3-9]|316|4[1-4]0)l?|inox|^a[24]$",
    "aluminium": "^(al|[57]0[0-9][0-9]|6082|2024)",
    "PA66": "^(pa6|pa12|nylon6|nylon12|peek)",
}
"""Patterns for materials that the table lacks. Each key is the listed material that is most like them."""


_NAMES = {letters_of(spelled): each.name for each in MATERIALS.values() for spelled in (each.name, *each.aliases)}


class Materials(NamedTuple):
    """The material of each member or part by its name, and the names of those for which it is only assumed."""

    by_name: Mapping[str, Material] = MappingProxyType({})
    assumed: frozenset[str] = frozenset()

    def of_parts(self, assembly: Assembly) -> "Materials":
        """The materials of all the solid parts. A part that belongs to no member gets the first member's."""
        groups, found, assumed = {each.part: each.group for each in assembly.instances}, {}, set()
        for part in assembly.parts:
            own = next(
                (each for each in (part, groups.get(part), part.rpartition("_")[2]) if each in self.by_name), None
            )
            member = own or next(iter(self.by_name), "")
            found[part] = self.by_name.get(member, USUAL)
            if not member or member in self.assumed or (not own and len(set(self.by_name.values())) > 1):
                assumed.add(part)
        return Materials(found, frozenset(assumed))


def read_materials(name: str, value: object) -> str | tuple[str, ...]:
    """The name in the table of one material, or of each of several."""
    items = [
        _as_text(each) for each in (value if isinstance(value, Iterable) and not isinstance(value, str) else [value])
    ]
    words = [word for item in items for word in ([item] if _known(item) else re.split(r"[\s,;/]+", item)) if word]
    found = []
    while words:
        # A name may be several words, as "stainless steel" is. The longest name wins.
        count = next((n for n in range(_LONGEST_NAME, 1, -1) if letters_of("".join(words[:n])) in _NAMES), 1)
        if not (known := _known(" ".join(words[:count]))):
            raise _unknown(name, words[0])
        found.append(known)
        del words[:count]
    if not found:
        raise _unknown(name, "")
    return found[0] if len(found) == 1 else tuple(found)


def _as_text(value: object) -> str:
    """A grade such as 4140 comes from a file or a table as a number."""
    return f"{value:g}" if isinstance(value, float) else str(value).strip()


def _known(text: str) -> str | None:
    """The name in the table, also for a steel that is written like "AISI 4140 steel"."""
    bare = _NAMES.get(re.sub(r"^(aisi|sae)|steel$", "", letters_of(text)))
    return _NAMES.get(letters_of(text)) or (bare if bare and MATERIALS[bare].family == "iron" else None)


def _unknown(name: str, word: str) -> DesignError:
    close = difflib.get_close_matches(letters_of(word), _NAMES, 6, 0.4)
    alike = [listed for listed, others in _ALIKE.items() if re.search(others, letters_of(word))]
    nearest = list(dict.fromkeys([*alike, *(_NAMES[each] for each in close)]))[:3] or [USUAL.name]
    return DesignError(
        f"{named(name)} has no material {word!r:.80}. The nearest names are {', '.join(nearest)}; gearsolid materials "
        f"lists them all. Try {setting(name, nearest[0])}.",
        [{name: each} for each in nearest],
    )
