"""How one side is timed, in a process of its own.

A side gives each job as a function that prepares the inputs and returns its ways of doing the work, by name.
"""

import json
import sys
import time
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

SECONDS = 1.0
FEWEST_CALLS = 5
MOST_CALLS = 5000
LONGEST_SECONDS = 3.0
"""A slow way is called fewer times."""


class Way(NamedTuple):
    """`call` is timed. `answer` turns what it returns into numbers that the sides can compare, and is not timed."""

    call: Callable
    answer: Callable = np.ravel


def has_enough(times):
    spent = sum(times)
    return len(times) >= MOST_CALLS or spent >= LONGEST_SECONDS or (spent >= SECONDS and len(times) >= FEWEST_CALLS)


def measured(way):
    """The answer of a first call, which compiles and loads whatever it needs, and the times of later ones."""
    answer = [float(number) for number in way.answer(way.call())]
    times = []
    while not has_enough(times):
        start = time.perf_counter()
        way.call()
        times.append(time.perf_counter() - start)
    return {"answer": answer, "times": times}


def serve(jobs):
    """Print as JSON the measurements of the job that the command line names."""
    ways = jobs[sys.argv[1]]()
    print(json.dumps({name: measured(way) for name, way in ways.items()}))
