"""The command as a process: on a terminal, and into a pipe that closes."""

import io
import os
import subprocess
import sys
from contextlib import suppress
from functools import cache

import pytest

from twinless._cli import terminal

pty = pytest.importorskip("pty")
COMMAND = [sys.executable, "-m", "twinless"]


def test_a_terminal_gets_progress_and_wrapped_lines(tmp_path):
    (tmp_path / "[red]ring.csv").write_text("1,2\n2,3\n3,1\n")
    ours, theirs = pty.openpty()
    environment = os.environ | {"COLUMNS": "70", "TERM": "xterm"}
    command = [*COMMAND, "analyze", "[red]ring.csv"]
    shown = b""
    with subprocess.Popen(command, stdout=theirs, stderr=theirs, env=environment, cwd=tmp_path):
        os.close(theirs)
        with suppress(OSError):  # how Linux says that the other end is closed
            while chunk := os.read(ours, 4096):
                shown += chunk
    os.close(ours)
    assert b"Reading [red]ring.csv" in shown and b"Analyzing" in shown
    assert b"outside the\r\nlargest piece." in shown


def test_a_closed_pipe_ends_it_quietly():
    read, write = os.pipe()
    os.close(read)
    done = subprocess.run([*COMMAND, "demo"], stdout=write, stderr=subprocess.PIPE)
    os.close(write)
    assert (done.returncode, done.stderr) == (141, b"")


def test_the_cursor_comes_back_though_another_task_was_left_open(monkeypatch):
    """That is what Ctrl-C leaves of a task on another thread."""
    screen = io.StringIO()
    screen.isatty = lambda: True
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setattr(sys, "stderr", screen)
    monkeypatch.setattr(terminal, "_bars", cache(terminal._bars.__wrapped__))
    left_open = terminal.progress("inner", 3)
    with terminal.progress("outer", None):
        left_open.__enter__()
    assert screen.getvalue().rindex("\x1b[?25h") > screen.getvalue().rindex("\x1b[?25l")
