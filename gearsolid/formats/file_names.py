"""A user's name for something as one plain step of a path, on any system."""

import re

_DEVICES = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\.|$)", re.IGNORECASE)


def as_file_name(name: str) -> str:
    """Whatever could lead to another folder, hide the file or upset a file system becomes an underscore."""
    plain = re.sub(r'[/\\:*?"<>|{}\x00-\x1f]|^[.~]|[. ]$', "_", name)
    return f"_{plain}" if _DEVICES.match(plain) else plain
