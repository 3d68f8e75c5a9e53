"""The progress bar, on a real pseudo-terminal."""

import os
import sys
import threading

import pytest
from support import RUNS

import fatigue
from fatigue import progress
from fatigue.progress import Progress

pty = pytest.importorskip("pty")
SHOW_CURSOR = "\x1b[?25h"


@pytest.fixture
def terminal(monkeypatch):
    """Gives a function that runs some work with standard error on a terminal, and returns what was drawn there."""
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setenv("COLUMNS", "100")

    def drawn_by(work):
        screen, device = pty.openpty()
        received = []

        def watch():
            while not received or not received[-1].endswith(b"\0"):
                received.append(os.read(screen, 65536))

        watcher = threading.Thread(target=watch)
        with open(device, "w", encoding="utf-8") as stream, monkeypatch.context() as patch:
            patch.setattr(sys, "stderr", stream)
            watcher.start()
            try:
                work()
            finally:
                print(end="\0", file=stream, flush=True)
                watcher.join()
        os.close(screen)
        return b"".join(received).decode().removesuffix("\0")

    return drawn_by


@pytest.fixture
def at_once(monkeypatch):
    """The bar is up before any work is done."""

    class NoWait(threading.Timer):
        def start(self):
            self.interval = 0
            super().start()
            self.join()

    monkeypatch.setattr(progress.threading, "Timer", NoWait)


@pytest.mark.parametrize(
    ("work", "words"),
    [
        (lambda: fatigue.sweep(RUNS / "splice-carbon.toml", vary={"loading.max": "200,210,220 kN"}), "3 of 3 cases"),
        (lambda: fatigue.reliability(RUNS / "splice-uncertain.toml", samples=128), "128 of 128 samples"),
        (lambda: fatigue.design(RUNS / "splice-carbon.toml", vary="splice.wrap.plies", life=1e5), "41 trials"),
    ],
)
def test_long_work_is_counted(terminal, at_once, capsys, work, words):
    assert words in terminal(work) and capsys.readouterr().out == ""


def test_ctrl_c_gives_the_cursor_back(terminal, at_once):
    def work():
        with pytest.raises(KeyboardInterrupt), Progress("cases", 10):
            raise KeyboardInterrupt

    assert SHOW_CURSOR in terminal(work)


def count_to_one():
    with Progress("cases", 1) as bar:
        bar.advance()


def test_short_work_draws_nothing(terminal, monkeypatch):
    monkeypatch.setattr(progress, "_SECONDS_BEFORE_SHOWING", 3600)
    assert terminal(count_to_one) == ""


def test_nothing_is_drawn_into_a_file(at_once, capsys, monkeypatch):
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setenv("FORCE_COLOR", "1")  # at which rich takes any file for a terminal
    count_to_one()
    assert capsys.readouterr() == ("", "")
