"""The gearsolid command."""

import atexit
import gc
import io
import os
import signal
import sys
import warnings
from collections.abc import Sequence

from gearsolid.cli.commands import run
from gearsolid.cli.parser import parse
from gearsolid.errors import ComputationError, DesignError
from gearsolid.spelling import spelled_as


def main(arguments: Sequence[str] | None = None) -> int:
    """Exit status: 0 fine; 1 an error finding, or a failed check or computation; 2 invalid input."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # A part's name may be in any script.
    if arguments is None:
        signal.signal(signal.SIGTERM, signal.default_int_handler)  # So that drafts are cleared away, as on Ctrl-C.
        atexit.register(gc.freeze)  # Collecting the kernel's classes at exit would take a second.
    try:
        with spelled_as("flags"), warnings.catch_warnings():
            warnings.simplefilter("default", UserWarning)
            warnings.showwarning = lambda message, *_, **__: print(f"gearsolid: warning: {message}", file=sys.stderr)
            status = run(parse(sys.argv[1:] if arguments is None else arguments))
            sys.stdout.flush()
            return status
    except (DesignError, ComputationError) as failure:
        print(f"gearsolid: {failure}", file=sys.stderr)
        return 2 if isinstance(failure, DesignError) else 1
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:
        # The reader has gone, as with `| head`. Python would complain again when it flushes at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
