"""Hand each task to a named worker, so that it is known what a worker held when it died."""

from collections import deque
from collections.abc import Iterable, Iterator, Mapping
from concurrent.futures import FIRST_COMPLETED, Future, wait
from dataclasses import dataclass
from typing import Any, Protocol

DEATHS_TO_BLAME = 2
"""A task is to blame when this many workers have died with it alone. One death may be an accident."""
_SECONDS_BETWEEN_LOOKS = 0.2
"""At which workers have come and gone, while no task ends."""


class Crew(Protocol):
    """Workers that all do the same job, each on the inputs that it is given."""

    def threads(self) -> Mapping[str, int]:
        """How many tasks each living worker can do at once, by its name."""

    def wait_for_a_worker(self) -> None:
        """Return once there is a worker, or raise an error if none comes."""

    def start(self, worker: str, given: Any) -> Future[Any]: ...

    def has_died(self, worker: str, future: Future[Any]) -> bool:
        """Whether the worker died before it gave this future's outcome."""

    def outcome(self, worker: str, future: Future[Any]) -> Any:
        """Of a future that is done. An error of the job is raised here."""


@dataclass(frozen=True)
class Task:
    """One call of the job.

    Attributes:
        given: The job's argument.
        label: Says where the outcome belongs. It never goes to a worker.
        alone: Whether it needs a worker to itself.
        deaths: How many workers have died with it alone.
    """

    given: Any
    label: Any = None
    alone: bool = False
    deaths: int = 0

    def after_a_death(self) -> "Task":
        """The task to try next. A death among other tasks may have been their doing, and is not counted."""
        return Task(self.given, self.label, alone=True, deaths=self.deaths + 1 if self.alone else 0)


class Died:
    """The outcome of a task whose worker died."""


class Dispatcher:
    """Runs `count` tasks, which are taken only as workers have room, and those that are tried again on the way."""

    def __init__(self, crew: Crew, tasks: Iterable[Task], count: int) -> None:
        self._crew = crew
        self._fresh = iter(tasks)
        self._fresh_left = count
        self._retries: deque[Task] = deque()
        self._running: dict[Future[Any], tuple[str, Task]] = {}

    @property
    def has_work(self) -> bool:
        return bool(self._fresh_left or self._retries or self._running)

    def retry(self, task: Task) -> None:
        """Run this before all others, on a worker that holds nothing else."""
        self._retries.appendleft(task)

    def outcomes(self) -> Iterator[tuple[Task, Any]]:
        """Each task with its outcome, or with `Died`, as they end."""
        while self.has_work:
            self._hand_out()
            if not self._running:
                self._crew.wait_for_a_worker()
                continue
            wait(self._running, _SECONDS_BETWEEN_LOOKS, FIRST_COMPLETED)
            for future, (worker, task) in list(self._running.items()):
                is_done = future.done()
                if self._crew.has_died(worker, future):
                    del self._running[future]
                    future.cancel()
                    yield task, Died()
                elif is_done:
                    del self._running[future]
                    yield task, self._crew.outcome(worker, future)

    def _start(self, worker: str, task: Task) -> None:
        self._running[self._crew.start(worker, task.given)] = worker, task

    def _hand_out(self) -> None:
        threads = self._crew.threads()
        taken = {worker for worker, task in self._running.values() if task.alone}
        held = {worker: 0 for worker in threads if worker not in taken}
        for worker, _ in self._running.values():
            if worker in held:
                held[worker] += 1

        for worker in [worker for worker, count in held.items() if count == 0]:
            if self._retries:
                self._start(worker, self._retries.popleft())
                del held[worker]
        if self._retries:  # they wait for a worker to become empty
            return

        all_threads = sum(threads.values())
        while held and self._fresh_left:
            # A second task keeps a thread from waiting, but the last ones should go to whoever is free first.
            most_for_a_thread = 2 if self._fresh_left > all_threads else 1
            worker = min(held, key=lambda name: held[name] / threads[name])
            if held[worker] >= most_for_a_thread * threads[worker]:
                return
            self._start(worker, next(self._fresh))
            self._fresh_left -= 1
            held[worker] += 1
