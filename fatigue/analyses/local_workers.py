"""Worker processes on this machine."""

import os
import signal
from collections.abc import Callable, Iterator, Mapping
from concurrent.futures import BrokenExecutor, Executor, Future
from contextlib import contextmanager
from typing import Any

_SECONDS_IDLE = 10
"""After which a process ends, so that none outlives a command that was killed."""


def _start_worker() -> None:
    """The parent handles Ctrl-C, and the processes already use every core."""
    os.environ["FATIGUE_THREADS"] = "1"
    signal.signal(signal.SIGINT, signal.SIG_IGN)


@contextmanager
def _deaf_to_ctrl_c() -> Iterator[None]:
    """A process that starts within this inherits the deafness, so Ctrl-C cannot break into its imports."""
    if not hasattr(signal, "pthread_sigmask"):  # Windows
        yield
        return
    from multiprocessing import resource_tracker

    resource_tracker.ensure_running()  # it would otherwise start with the first process, and lift the block
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _pool_of_one() -> Any:
    import loky  # unlike the standard pool, it does not run the user's script again in each worker

    # Unless this variable is set, loky has a process that crashes print its stack.
    environment = {"PYTHONFAULTHANDLER": os.environ.get("PYTHONFAULTHANDLER", "")}
    return loky.ProcessPoolExecutor(1, timeout=_SECONDS_IDLE, initializer=_start_worker, env=environment)


class LocalCrew:
    """Each process is a pool of its own, because a pool that loses one process loses the work of all."""

    def __init__(self, job: Callable[[Any], Any], count: int) -> None:
        self._job = job
        self._pools = {f"process {number}": _pool_of_one() for number in range(count)}

    def threads(self) -> Mapping[str, int]:
        return dict.fromkeys(self._pools, 1)

    def wait_for_a_worker(self) -> None:
        """There always is one: a process that died is replaced when it is next given a task."""

    def _submit(self, worker: str, given: Any) -> Future[Any]:
        pool: Executor = self._pools[worker]
        with _deaf_to_ctrl_c():
            return pool.submit(self._job, given)

    def start(self, worker: str, given: Any) -> Future[Any]:
        try:
            return self._submit(worker, given)
        except BrokenExecutor:
            self._pools[worker].shutdown(kill_workers=True)
            self._pools[worker] = _pool_of_one()
            return self._submit(worker, given)

    def has_died(self, worker: str, future: Future[Any]) -> bool:
        return future.done() and isinstance(future.exception(), BrokenExecutor)

    def outcome(self, worker: str, future: Future[Any]) -> Any:
        return future.result()

    def stop(self) -> None:
        for pool in self._pools.values():
            pool.shutdown(kill_workers=True)


@contextmanager
def local_crew(job: Callable[[Any], Any], count: int) -> Iterator[LocalCrew]:
    crew = LocalCrew(job, count)
    try:
        yield crew
    finally:
        crew.stop()
