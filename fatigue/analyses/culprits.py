"""Run chunks of cases, and halve any whose worker dies until the case that kills it stands alone."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from fatigue.analyses.dispatch import DEATHS_TO_BLAME, Crew, Died, Dispatcher, Task
from fatigue.errors import FatigueError

KILLED_ITS_WORKER = "This case killed each worker that ran it, by a crash or for lack of memory."
_MOST_SUSPECTS = 3
"""When this many cases have killed their workers and nothing has finished since, the workers are in doubt."""


@dataclass
class _Chunk:
    number: int
    size: int
    rows: dict[int, Any] = field(default_factory=dict)


@dataclass(frozen=True)
class _Place:
    """Where a task's first case lies."""

    chunk: _Chunk
    start: int


def _halves(task: Task) -> list[Task]:
    middle = len(task.given) // 2
    further_on = replace(task.label, start=task.label.start + middle)
    return [Task(task.given[:middle], task.label, alone=True), Task(task.given[middle:], further_on, alone=True)]


class ChunkRun:
    """A case that keeps killing its worker is a suspect, and is blamed only once some other work has finished since.

    Where none does, a control is run: a case that has finished before, or else `harmless`. If that kills its workers
    too, the fault is theirs and no case is blamed.
    """

    def __init__(
        self,
        crew: Crew,
        chunks: Iterable[tuple[int, Sequence[Any]]],
        count: int,
        harmless: Any,
        failed: Callable[[str], Any],
    ) -> None:
        tasks = (Task(cases, _Place(_Chunk(number, len(cases)), 0)) for number, cases in chunks)
        self._dispatcher = Dispatcher(crew, tasks, count)
        self._failed = failed
        self._control = harmless
        self._control_is_out = False
        self._suspects: list[_Place] = []

    def finished_chunks(self) -> Iterator[tuple[int, list[Any]]]:
        for task, outcome in self._dispatcher.outcomes():
            if isinstance(outcome, Died):
                self._follow_up(task)
            else:
                yield from self._accept(task, outcome)
            workers_in_doubt = len(self._suspects) >= _MOST_SUSPECTS
            nothing_to_compare = bool(self._suspects) and not self._dispatcher.has_work
            if (workers_in_doubt or nothing_to_compare) and not self._control_is_out:
                self._dispatcher.retry(Task([self._control], alone=True))
                self._control_is_out = True

    def _follow_up(self, task: Task) -> None:
        """Of a task whose worker died."""
        again = task.after_a_death()
        if len(task.given) > 1:
            for half in reversed(_halves(task)):
                self._dispatcher.retry(half)
        elif again.deaths < DEATHS_TO_BLAME:
            self._dispatcher.retry(again)
        elif task.label is not None:
            self._suspects.append(task.label)
        elif self._suspects:
            raise FatigueError(
                "The workers die whichever case they are given, by a crash or for lack of memory. Check their "
                "memory and installation. Then run the same command again; a sweep resumes where it stopped."
            )
        else:  # other work has cleared the workers while the control was out
            self._control_is_out = False

    def _accept(self, task: Task, rows: Sequence[Any]) -> Iterator[tuple[int, list[Any]]]:
        """Take the rows of a task that finished, which shows that the workers are sound."""
        found = [(place, [self._failed(KILLED_ITS_WORKER)]) for place in self._suspects]
        self._suspects = []
        if task.label is None:
            self._control_is_out = False
        else:
            self._control = task.given[0]
            found.append((task.label, list(rows)))
        for place, new_rows in found:
            chunk = place.chunk
            chunk.rows.update(enumerate(new_rows, place.start))
            if len(chunk.rows) == chunk.size:
                yield chunk.number, [chunk.rows[index] for index in range(chunk.size)]
