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
from gearsolid.formats.outputs import suffix_of
from gearsolid.reporting.report import SCHEMA
from gearsolid.reporting.table import candidates_table
from gearsolid.work.making import Order, make
from gearsolid.work.options import Options
from gearsolid.work.writing import PICTURES


def run(options: argparse.Namespace) -> int:
    return _check_files(options) if options.command == "check" else _make(options)


def _make(options: argparse.Namespace) -> int:
    kind = DESIGNS[options.command]
    design = kind(**{name: getattr(options, name) for name in declared(kind)})
    candidates = api.candidates(design) if getattr(options, "list", False) else None
    made = make(design, _order(options))
    tables, data = [str(made.report)], made.report.to_dict()
    if candidates is not None:
        tables.append(candidates_table(candidates))
        data["candidates"] = candidates
    if made.check:
        tables.append(str(made.check))
        data["check"] = made.check.to_dict()
    _show(options, tables, data, made.files)
    if made.withheld:
        cause = f"Not written, since the design will not run: {', '.join(made.withheld)}."
        print(f"gearsolid: {cause} Use --force to write it as it is.", file=sys.stderr)
    return 0 if made.ok else 1


def _order(options: argparse.Namespace) -> Order:
    written = Options(**{name: getattr(options, name) for name in declared(Options)})
    return Order(
        outputs=options.output, plots=options.plot, check=options.check, against=options.against, options=written
    )


def _check_files(options: argparse.Namespace) -> int:
    for name in options.output:
        suffix_of(name, PICTURES)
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
