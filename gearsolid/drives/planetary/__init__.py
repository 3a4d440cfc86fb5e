"""Planetary stages."""

from gearsolid.drives.planetary.stage import Planetary

__all__ = ["Planetary"]
