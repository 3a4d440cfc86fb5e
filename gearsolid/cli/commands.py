"""What the commands do."""

import argparse
import json
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from gearsolid import api
from gearsolid.drives import KINDS
from gearsolid.drives.parameters import declared
from gearsolid.formats.outputs import FORMATS, names_parts, suffix_of
from gearsolid.formats.staging import write_together
from gearsolid.reporting.report import SCHEMA


def run(options: argparse.Namespace) -> int:
    return _check_files(options) if options.command == "check" else _make(options)


def _make(options: argparse.Namespace) -> int:
    kind = KINDS[options.command]
    design = kind(**{name: getattr(options, name) for name in declared(kind)})
    report, checking = api.report(design), options.check or options.against
    # A picture of the check is no part to make, so it is written whatever the check finds.
    pictures = [
        name for name in options.output if suffix_of(name, FORMATS) == ".glb" and checking and not names_parts(name)
    ]
    models = [name for name in options.output if name not in pictures]
    tolerance = options.tolerance if models or not options.against else None
    jobs = api.design_jobs(design, models, options.position or 0, tolerance)
    results: list[Any] = [report]
    data, picture_jobs = report.to_dict(), []
    if checking:
        result = api.check(design, against=options.against, tolerance=options.tolerance if options.against else None)
        results.append(result)
        data["check"], picture_jobs = result.to_dict(), api.check_jobs(result, pictures)
    sound = all(result.ok for result in results)
    files = write_together([*(jobs if sound or options.force else []), *picture_jobs])
    _show(options, results, data, files)
    if jobs and not sound and not options.force:
        unwritten = ", ".join(models)
        print(
            f"gearsolid: Not written, since the design will not run: {unwritten}. Use --force to write it as it is.",
            file=sys.stderr,
        )
    return 0 if sound else 1


def _check_files(options: argparse.Namespace) -> int:
    for name in options.output:
        suffix_of(name, [".glb"])
    result = api.check(options.files, tolerance=options.tolerance)
    files = api.export(result, options.output)
    _show(options, [result], {"schema": SCHEMA, "kind": "check", "check": result.to_dict()}, files)
    return 0 if result.ok else 1


def _show(options: argparse.Namespace, results: Sequence[Any], data: dict[str, Any], files: Sequence[Path]) -> None:
    if options.json:
        print(json.dumps(data | {"files": [str(file) for file in files]}, indent=2, allow_nan=False), flush=True)
    else:
        print(*results, sep="\n\n", flush=True)
    for file in files:
        print(f"wrote {file}", file=sys.stderr)
