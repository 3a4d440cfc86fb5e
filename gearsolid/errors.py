"""The exceptions that gearsolid raises."""

from collections.abc import Mapping, Sequence
from typing import Any


class DesignError(ValueError):
    """The input is invalid, or the shape it asks for cannot exist.

    `remedies` holds changes of parameters, each of which was tried and removes the cause.
    """

    def __init__(self, message: str, remedies: Sequence[Mapping[str, Any]] = ()) -> None:
        super().__init__(message)
        self.remedies = tuple(remedies)


class KeywordError(DesignError, TypeError):
    """A keyword is unknown or missing. Python code expects a TypeError for that."""


class FileError(DesignError):
    """A file cannot be read or written as asked."""


class WillNotRunError(DesignError):
    """Files were asked for a design that has an error finding, without `force`."""


class ComputationError(RuntimeError):
    """A library would not load, or a result failed gearsolid's own checks and was withheld."""
