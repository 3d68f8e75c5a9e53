"""Jobs that kill the process they run in. Workers import them from here."""

import os
import pickle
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


def sweep_chunk(load, pickled_job, chunk):
    """A sweep's own job, but for the case with this greatest load. A worker that is to die does not load the job."""
    if any(changes.get("loading.max") == load for changes in chunk):
        die()
    return pickle.loads(pickled_job)(chunk)


def always(*_):
    die()
