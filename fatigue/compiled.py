"""Compilation and threading of the numerical kernels.

A kernel is compiled by numba on its first call, and its code is kept on disk. numba is not imported
before that, because loading it takes longer than a small prediction does in plain Python.
"""

import os
import threading
import time
import types
import zlib
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import cached_property, partial
from pathlib import Path
from typing import Any, TypeVar, cast

Function = TypeVar("Function", bound=Callable[..., Any])
Outcome = TypeVar("Outcome")

_SMALL = 20_000
"""Array elements in a call that plain Python may take on."""


class _Allowance(threading.local):
    """The seconds that this thread may still spend in kernels without compiling them."""

    seconds = 0.0
    in_use = False


_allowance = _Allowance()


def interpret_small_calls(seconds: float) -> None:
    """Let small calls run as plain Python for this long in all. The arithmetic is the same, bit for bit."""
    _allowance.seconds = seconds


def _size(arguments: tuple[Any, ...]) -> int:
    return sum(_size(x) if isinstance(x, tuple) else getattr(x, "size", 0) for x in arguments)


class _Kernel:
    def __init__(self, function: Any, *, small: bool) -> None:
        self.function = function
        self._small = small

    @cached_property
    def compiled(self) -> Any:
        import numba

        source = self.function
        inner_kernels = {name: inner.compiled for name, inner in self._called().items()}
        scope = source.__globals__ | inner_kernels  # numba can call only what it has compiled
        function = types.FunctionType(source.__code__, scope, source.__name__)
        function.__qualname__ += self._stamp_of_other_files()
        _allowance.seconds = 0.0  # with numba loaded, there is nothing left to save
        compile_with = partial(numba.njit, function, nogil=True, error_model="numpy")
        try:
            return compile_with(cache=True)
        except RuntimeError:  # neither the package's folder nor the user's cache folder is writable
            return compile_with()

    def _called(self) -> dict[str, "_Kernel"]:
        named = {name: self.function.__globals__.get(name) for name in self.function.__code__.co_names}
        return {name: item for name, item in named.items() if isinstance(item, _Kernel)}

    def _files(self) -> set[str]:
        return {self.function.__code__.co_filename}.union(*(inner._files() for inner in self._called().values()))

    def _stamp_of_other_files(self) -> str:
        """numba compiles anew only when a kernel's own file changes. A new name does it for the files that it calls."""
        others = sorted(self._files() - {self.function.__code__.co_filename})
        return f"_{zlib.crc32(b''.join(Path(name).read_bytes() for name in others)):08x}" if others else ""

    def __call__(self, *arguments: Any) -> Any:
        if self._small and _allowance.seconds > 0:
            if _allowance.in_use:
                return self.function(*arguments)
            if _size(arguments) < _SMALL:
                return self._interpret(arguments)
        return self.compiled(*arguments)

    def _interpret(self, arguments: tuple[Any, ...]) -> Any:
        import numpy as np

        start = time.perf_counter()
        _allowance.in_use = True
        try:
            with np.errstate(all="ignore"):
                return self.function(*arguments)
        except (ArithmeticError, ValueError):  # Python raises where compiled code gives an infinity
            return self.compiled(*arguments)
        finally:
            _allowance.seconds -= time.perf_counter() - start
            _allowance.in_use = False


def kernel(function: Function) -> Function:
    """A kernel whose work is in proportion to its arguments, and which writes only to its outputs."""
    return cast(Function, _Kernel(function, small=True))


def heavy_kernel(function: Function) -> Function:
    """A kernel that is always compiled."""
    return cast(Function, _Kernel(function, small=False))


def cores() -> int:
    """How many this process may use."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def in_threads(job: Callable[[int, int], Outcome], size: int, grain: int) -> list[Outcome]:
    """`job(start, stop)` over even parts of `range(size)`, each of at least `grain`.

    The variable FATIGUE_THREADS limits the threads. No result may depend on how many there are.
    """
    if size < 2 * grain:
        return [job(0, size)]
    limit = os.environ.get("FATIGUE_THREADS", "")
    threads = int(limit) if limit.isdecimal() else cores()
    parts = min(max(threads, 1), size // grain)
    edges = [size * part // parts for part in range(parts + 1)]
    with ThreadPoolExecutor(max(parts - 1, 1)) as pool:
        others = [pool.submit(job, edges[part], edges[part + 1]) for part in range(1, parts)]
        return [job(0, edges[1]), *(future.result() for future in others)]
