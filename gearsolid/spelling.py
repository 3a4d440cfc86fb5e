"""Parameters in messages, spelled the way the caller types them."""

import difflib
import shlex
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

_use_flags = ContextVar("use_flags", default=False)


@contextmanager
def command_line_spelling() -> Iterator[None]:
    """Messages made inside this block say `--helix-angle 15` for `helix_angle=15`."""
    token = _use_flags.set(True)
    try:
        yield
    finally:
        _use_flags.reset(token)


def flag(name: str) -> str:
    return "--" + name.replace("_", "-")


def named(name: str) -> str:
    """A parameter's name."""
    return flag(name) if _use_flags.get() else name


def setting(name: str, value: Any) -> str:
    """A parameter with its value, ready to paste."""
    values = value if isinstance(value, tuple | list) else [value]
    if _use_flags.get():
        if isinstance(value, bool):
            return flag(name if value else f"no_{name}")
        return " ".join([flag(name), *(_plain(each) for each in values)])
    text = ", ".join(repr(each) if isinstance(each, str) else _plain(each) for each in values)
    return f"{name}=({text})" if len(values) > 1 else f"{name}={text}"


def settings(changes: Mapping[str, Any]) -> str:
    """Several settings that go together. None stands for a parameter to leave out."""
    given = [setting(name, value) for name, value in changes.items() if value is not None]
    dropped = [f"without {named(name)}" for name, value in changes.items() if value is None]
    return " ".join([(" " if _use_flags.get() else ", ").join(given), *dropped]).strip()


def command_for(command: str, inputs: Mapping[str, Any]) -> str:
    """The command line for some inputs, to the last digit and quoted for a shell."""
    words = ["gearsolid", command]
    for name, value in inputs.items():
        if isinstance(value, bool):
            words.append(flag(name if value else f"no_{name}"))
        elif isinstance(value, str) and value.startswith("-"):
            words.append(f"{flag(name)}={value}")
        else:
            values = value if isinstance(value, tuple) else [value]
            words += [flag(name), *(str(each).removesuffix("" if isinstance(each, str) else ".0") for each in values)]
    return shlex.join(words)


def did_you_mean(word: str, known: Iterable[str], cutoff: float = 0.6, otherwise: str = "") -> str:
    """A sentence that offers the nearest known word, or lists them all when none is near."""
    known = list(known)
    # Without their dashes, which all flags have in common.
    bare = {each.lstrip("-"): each for each in known}
    nearest = [bare[each] for each in difflib.get_close_matches(word.lower().lstrip("-"), bare, n=1, cutoff=cutoff)]
    return f"Did you mean {nearest[0]}?" if nearest else otherwise or f"Choose from {', '.join(known)}."


def _plain(value: Any) -> str:
    if isinstance(value, bool) and _use_flags.get():
        return "yes" if value else "no"
    return f"{value:.10g}" if isinstance(value, float) else str(value)
