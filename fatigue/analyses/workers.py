"""Run independent jobs in this process, on the local cores, or on a Dask cluster."""

from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager
from dataclasses import dataclass
from typing import Any, Protocol, TypeVar

from fatigue.analyses.culprits import ChunkRun
from fatigue.analyses.dispatch import DEATHS_TO_BLAME, Crew, Died, Dispatcher, Task
from fatigue.analyses.local_workers import local_crew
from fatigue.compiled import cores
from fatigue.errors import FatigueError, InputError

Outcome = TypeVar("Outcome")

_WORTH_STARTING_WORKERS = 400
"""Fewer cases than this are done before a worker process has started."""


class Items(Protocol):
    """Jobs' inputs, which may be made only as they are needed."""

    def __len__(self) -> int: ...

    def __iter__(self) -> Iterator[Any]: ...


@dataclass(frozen=True, kw_only=True)
class Workers:
    """Where work runs: `count` local processes (all cores where left out), or the cluster at `scheduler`."""

    count: int | None = None
    scheduler: str | None = None

    def __post_init__(self) -> None:
        if self.count is not None and not 1 <= self.count <= 1024:
            raise InputError(f"workers is {self.count}. Give a number from 1 to 1024.")

    def _stays_here(self, items: Items, cases: int) -> bool:
        if self.scheduler:
            return False
        if self.count is not None:
            return self.count == 1
        return cases < _WORTH_STARTING_WORKERS or min(cores(), len(items)) <= 1

    def _crew(self, job: Callable[[Any], Any], items: Items) -> AbstractContextManager[Crew]:
        if self.scheduler:
            from fatigue.analyses.cluster import cluster_crew

            return cluster_crew(job, self.scheduler)
        return local_crew(job, min(self.count or cores(), len(items)))

    def run(self, job: Callable[[Any], Outcome], items: Items, cases: int) -> Iterator[tuple[Any, Outcome]]:
        """Each item with its outcome, as they finish. `cases` is the work in all.

        This is for work of which no part may be left out: an item that keeps killing its worker is an error.
        """
        if self._stays_here(items, cases):
            yield from ((item, job(item)) for item in items)
            return
        with self._crew(job, items) as crew:
            dispatcher = Dispatcher(crew, map(Task, items), len(items))
            for task, outcome in dispatcher.outcomes():
                if not isinstance(outcome, Died):
                    yield task.given, outcome
                elif (again := task.after_a_death()).deaths < DEATHS_TO_BLAME:
                    dispatcher.retry(again)
                else:
                    raise FatigueError(
                        "Some samples killed each worker that ran them, by a crash or for lack of memory, and leaving "
                        "them out would bias the answer. Narrow the distributions, or give each worker more memory."
                    )

    def run_chunks(
        self,
        job: Callable[[list[Any]], list[Outcome]],
        chunks: Items,
        cases: int,
        *,
        harmless: Any,
        failed: Callable[[str], Outcome],
    ) -> Iterator[tuple[int, list[Outcome]]]:
        """Each chunk's number with its rows, as they finish. A case that keeps killing its worker costs no other.

        Args:
            job: Gives a row for each case of a list. A chunk may be split, so no row may depend on its neighbours.
            chunks: Each a number and a list of cases.
            cases: The work in all.
            harmless: A case that should kill no worker, by which to tell deadly cases from faulty workers.
            failed: Gives the row of a deadly case, from the reason.
        """
        if self._stays_here(chunks, cases):
            yield from ((number, job(chunk)) for number, chunk in chunks)
            return
        with self._crew(job, chunks) as crew:
            yield from ChunkRun(crew, chunks, len(chunks), harmless, failed).finished_chunks()
