"""What the commands do."""

import argparse
import json
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from gearsolid import api
from gearsolid.cli.parser import DESIGNS
from gearsolid.drives.parameters import declared
from gearsolid.formats.outputs import FORMATS, names_parts, suffix_of
from gearsolid.formats.staging import write_together
from gearsolid.reporting.diagrams import plot_job
from gearsolid.reporting.report import SCHEMA
from gearsolid.reporting.table import candidates_table


def run(options: argparse.Namespace) -> int:
    return _check_files(options) if options.command == "check" else _make(options)


def _make(options: argparse.Namespace) -> int:
    kind = DESIGNS[options.command]
    design = kind(**{name: getattr(options, name) for name in declared(kind)})
    report, checking = api.report(design), options.check or options.against
    # A picture of the check is no part to make, so it is written whatever the check finds.
    pictures = [
        name for name in options.output if suffix_of(name, FORMATS) == ".glb" and checking and not names_parts(name)
    ]
    models = [name for name in options.output if name not in pictures]
    tolerance = options.tolerance if models or not options.against else None
    jobs = api.design_jobs(design, models, options.position or 0, tolerance)
    picture_jobs = [plot_job(design, name) for name in options.plot]
    tables, data, sound = [str(report)], report.to_dict(), report.ok
    if getattr(options, "list", False):
        data["candidates"] = api.candidates(design)
        tables.append(candidates_table(data["candidates"]))
    if checking:
        result = api.check(design, against=options.against, tolerance=options.tolerance if options.against else None)
        tables.append(str(result))
        data["check"], sound = result.to_dict(), sound and result.ok
        picture_jobs += api.check_jobs(result, pictures)
    files = write_together([*(jobs if sound or options.force else []), *picture_jobs])
    _show(options, tables, data, files)
    if jobs and not sound and not options.force:
        advice = "Use --force to write it as it is."
        print(f"gearsolid: Not written, since the design will not run: {', '.join(models)}. {advice}", file=sys.stderr)
    return 0 if sound else 1


def _check_files(options: argparse.Namespace) -> int:
    for name in options.output:
        suffix_of(name, [".glb"])
    result = api.check(options.files, tolerance=options.tolerance)
    files = api.export(result, options.output)
    _show(options, [str(result)], {"schema": SCHEMA, "kind": "check", "check": result.to_dict()}, files)
    return 0 if result.ok else 1


def _show(options: argparse.Namespace, tables: Sequence[str], data: dict[str, Any], files: Sequence[Path]) -> None:
    if options.json:
        print(json.dumps(data | {"files": [str(file) for file in files]}, indent=2, allow_nan=False), flush=True)
    else:
        print(*tables, sep="\n\n", flush=True)
    for file in files:
        print(f"wrote {file}", file=sys.stderr)
