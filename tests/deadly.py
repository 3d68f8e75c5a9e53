"""Jobs that kill the process they run in. Workers import them from here."""

import os
import resource
import signal
from pathlib import Path


def die(how=signal.SIGKILL):
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    os.kill(os.getpid(), how)


def squares(numbers, *, deadly=(), how=signal.SIGKILL):
    if any(number in deadly for number in numbers):
        die(how)
    return [number**2 for number in numbers]


def square_but_die_once(mark, number):
    """The file `mark` records that the accident has happened."""
    if number == 2 and not Path(mark).exists():
        Path(mark).touch()
        die()
    return number**2


def squares_but_die_once(mark, numbers):
    return [square_but_die_once(mark, number) for number in numbers]


def sweep_chunk(load, *arguments):
    """A sweep's own job, but for the case with this greatest load."""
    from fatigue.analyses.sweep.sweep import _run_chunk

    if any(changes.get("loading.max") == load for changes in arguments[-1]):
        die()
    return _run_chunk(*arguments)


def always(*_):
    die()
