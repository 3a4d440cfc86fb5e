"""Published figures. Each case names its source, and gives every figure as [value, absolute tolerance].

Names follow ISO 21771. Most are transcriptions and program reports, not the standards themselves.
"""

import json
from pathlib import Path

CASES = json.loads(Path(__file__).with_suffix(".json").read_text(encoding="utf-8"))


def cases(prefix):
    return [name for name in CASES if name.startswith(prefix)]


def inputs(name):
    return CASES[name]["inputs"]


def assert_reproduced(name, figures, but=()):
    """Every figure of the case must be among `figures` and agree, but for those named."""
    expected = {key: value for key, value in CASES[name]["expected"].items() if key not in but}
    assert expected
    wrong = {
        key: (figures[key], value)
        for key, (value, tolerance) in expected.items()
        if not abs(figures[key] - value) <= tolerance * (1 + 1e-9)
    }
    assert not wrong, f"computed and published: {wrong}"
