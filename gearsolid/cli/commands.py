"""What the commands do."""

import argparse
import json
import sys

from gearsolid import api
from gearsolid.drives import KINDS
from gearsolid.drives.parameters import declared
from gearsolid.errors import WillNotRunError


def run(options: argparse.Namespace) -> int:
    kind = KINDS[options.command]
    design = kind(**{name: getattr(options, name) for name in declared(kind)})
    report = api.report(design)
    outputs = [name.strip() if name.startswith(" -") else name for name in options.output]
    refused = False
    try:
        files = api.export(
            design, outputs, position=options.position or 0, tolerance=options.tolerance, force=options.force
        )
    except WillNotRunError:
        files, refused = [], bool(outputs)
    if options.json:
        print(json.dumps(report.to_dict() | {"files": [str(file) for file in files]}, indent=2, allow_nan=False))
    else:
        print(report)
    sys.stdout.flush()
    for file in files:
        print(f"wrote {file}", file=sys.stderr)
    if refused:
        print(
            "gearsolid: Nothing was written, since the design will not run. --force writes it as it is.",
            file=sys.stderr,
        )
    return 0 if report.ok else 1
