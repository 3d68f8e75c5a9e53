"""The `fatigue` command. Each command imports what it needs when it runs, so that help comes at once."""

import atexit
import gc
import sys

from fatigue.cli import fits, lives, signals, statics, studies
from fatigue.cli.app import app, complain
from fatigue.compiled import interpret_small_calls
from fatigue.errors import FatigueError, naming_flags

__all__ = ["app", "fits", "lives", "main", "signals", "statics", "studies"]

_OBJECTS_BETWEEN_COLLECTIONS = 50_000


def _collect_garbage_seldom() -> None:
    """A short command would spend a tenth of its time in searching its imports for garbage, as it starts and as it ends."""
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    atexit.register(gc.freeze)


def main() -> None:
    """Run the command line. Bad input ends in one message and exit status 2."""
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="replace")
    _collect_garbage_seldom()
    interpret_small_calls(0.5)  # about what loading the compiled code costs
    try:
        with naming_flags():
            app(prog_name="fatigue")
    except (FatigueError, OSError) as error:
        complain(str(error))
        sys.exit(2)
    except MemoryError:
        complain("There is not enough memory for this input.")
        sys.exit(2)
