"""All that reaches the screen. Results go to standard output, and the rest to standard error."""

import json
import shutil
import sys
import textwrap
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from functools import cache
from typing import TYPE_CHECKING, Any

import click

from twinless._outputs.text import Look, Text
from twinless._outputs.words import printable
from twinless._progress import Advance
from twinless._threads import checkpoint

if TYPE_CHECKING:
    from rich.progress import Progress


def say(text: str = "", *, lead: str = "", err: bool = False, look: Look = "plain") -> None:
    """Print one line as plain text. On a terminal it wraps, hanging under the end of ``lead``."""
    text = printable(text)
    stream = sys.stderr if err else sys.stdout
    if stream.isatty() and look != "table":
        width = max(min(shutil.get_terminal_size().columns, 110) - len(lead), 20)
        lines = textwrap.wrap(text, width, break_long_words=False, break_on_hyphens=False)
        text = ("\n" + " " * len(lead)).join(lines)
    if look in ("bold", "dim"):
        text = click.style(text, bold=look == "bold" or None, dim=look == "dim" or None)
    click.echo(lead + text, file=stream)


def show(text: Text) -> None:
    for line in text.lines:
        say(line.text, lead=line.lead, look=line.look)


def note(notes: Iterable[str]) -> None:
    for text in notes:
        say(text, lead="note: ", err=True)


def complain(text: str) -> None:
    say(text, lead="error: ", err=True)


def print_json(document: Any) -> None:
    click.echo(json.dumps(document, allow_nan=False))


@contextmanager
def progress(description: str, total: int | None) -> Iterator[Advance]:
    """Show a bar while a task runs, if standard error is a terminal.

    The outermost task restores the terminal. After Ctrl-C, those of other threads may never end.
    """
    if not sys.stderr.isatty():
        yield lambda steps: None
        return
    checkpoint()
    bars = _bars()
    is_outermost, bar = not bars.tasks, bars.add_task(printable(description), total=total)
    try:
        if is_outermost:
            bars.start()
        yield lambda steps: bars.advance(bar, steps)
    finally:
        bars.remove_task(bar)
        if is_outermost:
            bars.stop()


@cache
def _bars() -> "Progress":
    from rich.console import Console
    from rich.progress import (
        BarColumn,
        Progress,
        TaskProgressColumn,
        TextColumn,
        TimeElapsedColumn,
        TimeRemainingColumn,
    )

    return Progress(
        TextColumn("{task.description}", markup=False),
        BarColumn(),
        TaskProgressColumn(),
        TimeElapsedColumn(),
        TimeRemainingColumn(),
        console=Console(stderr=True),
        transient=True,
        redirect_stdout=False,
    )
