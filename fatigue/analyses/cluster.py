"""The workers of a Dask cluster."""

import asyncio
import logging
import pickle
import pkgutil
import time
from collections.abc import Callable, Iterator, Mapping
from concurrent.futures import CancelledError, Future
from contextlib import contextmanager
from typing import Any

from fatigue.errors import FatigueError, InputError, option
from fatigue.version import __version__

_SECONDS_TO_CONNECT = 5
_SECONDS_WITHOUT_WORKERS = 30
"""Long enough for Dask to start a worker in place of one that died."""
_SECONDS_BETWEEN_ROLL_CALLS = 0.2
_VERSION = "fatigue:__version__"
"""As `pkgutil.resolve_name` finds it, which a worker can run whatever it has installed."""
_RESUME = "Then run the same command again; a sweep resumes where it stopped."


def _check_version(worker: str, version: str | None) -> None:
    if version != __version__:
        theirs = "no rc-fatigue" if version is None else f"rc-fatigue {version}"
        raise FatigueError(
            f"The worker at {worker} has {theirs}, but this is rc-fatigue {__version__}. "
            "Install the same version on every worker, and start them again."
        )


def _guarded(job: Callable[[Any], Any]) -> Callable[[bytes], tuple[str | None, Any]]:
    """The job as a function that gives the worker's version, and an outcome only where that is ours.

    A worker may be replaced at the same address after it was checked. The function is nested so that Dask sends its
    code and not its name, and the job stays pickled until the version is known, so that any worker can answer.
    """
    pickled_job = pickle.dumps(job)

    def run(pickled_input: bytes) -> tuple[str | None, Any]:
        try:
            version = pkgutil.resolve_name(_VERSION)
        except (ImportError, AttributeError):
            return None, None
        if version != __version__:
            return version, None
        return version, pickle.loads(pickled_job)(pickle.loads(pickled_input))

    return run


async def _fetch(remote: Any) -> Any:
    return await remote


class ClusterCrew:
    """Tasks are tied to their workers. Left to itself, Dask would let a deadly task kill one worker after another."""

    def __init__(self, job: Callable[[Any], Any], client: Any, address: str) -> None:
        self._job = _guarded(job)
        self._client = client
        self._address = address
        self._threads: dict[str, int] = {}
        self._last_roll_call = time.monotonic()
        if not self._finds_a_worker():
            raise InputError(f"The scheduler at {address} has no workers. Start some with `dask worker`.")

    def _scheduler_lost(self) -> FatigueError:
        return FatigueError(f"The scheduler at {self._address} was lost. See that it is running. {_RESUME}")

    def _ask(self, request: Callable[..., Any], *arguments: Any, **options: Any) -> Any:
        """Dask's client fails in many ways once its scheduler has gone."""
        try:
            return request(*arguments, **options)
        except Exception as error:
            if isinstance(error, OSError | CancelledError) or self._client.status != "running":
                raise self._scheduler_lost() from None
            raise

    def _call_the_roll(self) -> None:
        """Forget the workers that have gone, and admit new ones once their version is known to be ours."""
        present = self._ask(self._client.nthreads)
        admitted = set(self._threads)
        if new := [worker for worker in present if worker not in admitted]:
            versions = self._ask(self._client.run, pkgutil.resolve_name, _VERSION, workers=new, on_error="return")
            for worker, answer in versions.items():
                if not isinstance(answer, OSError):  # else it is out of reach, and is asked again while it is listed
                    _check_version(worker, None if isinstance(answer, Exception) else answer)
                    admitted.add(worker)
        self._threads = {worker: count for worker, count in present.items() if worker in admitted}
        self._last_roll_call = time.monotonic()

    def _finds_a_worker(self) -> bool:
        deadline = time.monotonic() + _SECONDS_WITHOUT_WORKERS
        self._call_the_roll()
        while not self._threads and time.monotonic() < deadline:
            time.sleep(_SECONDS_BETWEEN_ROLL_CALLS)
            self._call_the_roll()
        return bool(self._threads)

    def threads(self) -> Mapping[str, int]:
        if time.monotonic() > self._last_roll_call + _SECONDS_BETWEEN_ROLL_CALLS:
            self._call_the_roll()
        return self._threads

    def wait_for_a_worker(self) -> None:
        if not self._finds_a_worker():
            raise FatigueError(
                f"All workers of the scheduler at {self._address} were lost, and none came back in "
                f"{_SECONDS_WITHOUT_WORKERS} s. Start some with `dask worker`. {_RESUME}"
            )

    def start(self, worker: str, given: Any) -> Future[Any]:
        remote = self._ask(self._client.submit, self._job, pickle.dumps(given), workers=[worker], pure=False)
        return asyncio.run_coroutine_threadsafe(_fetch(remote), self._client.loop.asyncio_loop)

    def has_died(self, worker: str, future: Future[Any]) -> bool:
        from distributed import KilledWorker

        if not future.done():
            return worker not in self._threads
        if future.cancelled() or isinstance(future.exception(), CancelledError | ConnectionError):
            raise self._scheduler_lost()
        if isinstance(future.exception(), KilledWorker):
            self._threads.pop(worker, None)
            return True
        return False

    def outcome(self, worker: str, future: Future[Any]) -> Any:
        version, outcome = future.result()
        _check_version(worker, version)
        return outcome


def _close_quietly(client: Any) -> None:
    """A client that has lost its scheduler logs a traceback as it closes."""
    log = logging.getLogger("distributed.client")
    level = log.level
    log.setLevel(logging.CRITICAL)
    try:
        client.close()
    finally:
        log.setLevel(level)


@contextmanager
def cluster_crew(job: Callable[[Any], Any], address: str) -> Iterator[ClusterCrew]:
    try:
        from distributed import Client
    except ImportError:
        raise InputError(
            f'{option("scheduler")} needs Dask. Install it with: pip install "dask[distributed]"'
        ) from None
    try:
        client = Client(address, timeout=_SECONDS_TO_CONNECT, set_as_default=False)
    except (OSError, ValueError, TypeError):
        raise InputError(
            f"No Dask scheduler answers at {address}. Check the address, and that it is running."
        ) from None
    try:
        yield ClusterCrew(job, client, address)
    finally:
        _close_quietly(client)
