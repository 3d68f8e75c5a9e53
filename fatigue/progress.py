"""A progress bar on standard error, for work that keeps someone at a terminal waiting."""

import sys
import threading
from typing import TYPE_CHECKING, Self

if TYPE_CHECKING:
    import rich.progress

_SECONDS_BEFORE_SHOWING = 1.5
"""Shorter work would only make the bar flicker, and need not wait for rich to be imported."""


class Progress:
    """Within `with Progress("cases", 1000) as progress`, call `progress.advance` as work is done.

    Attributes:
        unit: What is counted, in the plural.
        total: None where it is not known beforehand.
        done: The count so far, which resumed work starts above zero.
    """

    def __init__(self, unit: str, total: int | None = None, done: int = 0) -> None:
        self.unit = unit
        self.total = total
        self.done = done
        self._timer: threading.Timer | None = None
        self._bar: rich.progress.Progress | None = None
        self._lock = threading.Lock()

    def __enter__(self) -> Self:
        if sys.stderr is not None and sys.stderr.isatty():
            self._timer = threading.Timer(_SECONDS_BEFORE_SHOWING, self._show)
            self._timer.daemon = True
            self._timer.start()
        return self

    def __exit__(self, *_: object) -> None:
        if self._timer is not None:
            self._timer.cancel()
            self._timer.join()
        if self._bar is not None:
            self._bar.stop()

    def advance(self, count: int = 1) -> None:
        with self._lock:
            self.done += count
            if self._bar is not None:
                self._bar.update(self._bar.task_ids[0], completed=self.done)

    def _show(self) -> None:
        from rich import progress
        from rich.console import Console

        console = Console(stderr=True)
        if not console.is_interactive:  # a terminal that cannot redraw a line
            return
        columns: list[str | progress.ProgressColumn] = [progress.BarColumn()]
        if self.total is None:
            columns += [f"{{task.completed:,}} {self.unit}"]
        else:
            columns += [f"{{task.completed:,}} of {self.total:,} {self.unit},", progress.TimeRemainingColumn(), "left"]
        bar = progress.Progress(*columns, console=console, transient=True, refresh_per_second=4, redirect_stdout=False)
        with self._lock:
            bar.add_task("", total=self.total, completed=self.done)
            self._bar = bar
        bar.start()
