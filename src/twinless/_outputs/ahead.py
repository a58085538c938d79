"""The order in which a summary asks for its parts, so that it takes little time and memory."""

from collections.abc import Callable
from functools import partial
from typing import Any

from twinless._algorithms.connectivity.levels import Level
from twinless._geography.place_names import gazetteer
from twinless._outputs.findings import Findings
from twinless._progress import task
from twinless._threads import side_by_side

_AT_ONCE = 2  # Each further job would add its memory to the peak, and some use two cores anyway.


def ask_ahead(lead: Findings, rest: Findings) -> None:
    """Ask for the totals, the first list of ``lead`` and the other lists of ``rest``.

    The findings keep each result. The jobs that need most memory run first, while little is held.
    """
    if not lead.top:
        return
    first, question = lead.levels[0], lead.question()
    lists = dict.fromkeys(rest.levels, rest) | {first: lead}

    def rank(level: Level) -> None:
        if level in lists:
            lists[level].spots(level)

    def prepare() -> None:
        gazetteer(lead.graph)
        if first == "undirected":
            lead.parts(first)
            _ = question.units

    def go_round_outside(level: Level) -> None:
        for spot in lists[level].spots(level) if level in lists else ():
            _ = spot.only_outside

    jobs: list[Callable[[], Any]] = [
        partial(rank, first),
        lead.guessed_spots,
        partial(lead.parts, "strong"),
        partial(rank, "strong"),
        partial(go_round_outside, "undirected"),
        partial(go_round_outside, "strong"),
        lambda: question.hubs is None and lead.apart,
    ]
    threads = min(question.threads, _AT_ONCE)
    with task("Finding the weak spots"):
        if "strong" in lists:
            lead.impact("strong")
        side_by_side([partial(rank, "twinless"), prepare], threads)
        side_by_side(jobs, threads)
