"""Two-way links that a list gives once in each direction."""

from typing import Any

import numpy as np

from twinless._graph.arrays import sorted_set
from twinless._graph.graph import Graph, pair_keys
from twinless._wording import counted, option

# How the note ends. `read` withdraws it once it has merged the repeats.
ADVICE = f"If a pair is one link, set {option('merge_repeats', True)}."


def listed_both_ways(graph: Graph, edges: Any) -> list[str]:
    """Return a note if the chosen edges name some pair of vertices in both orders."""
    keys, tails, heads = pair_keys(graph)[edges], graph.tails[edges], graph.heads[edges]
    up, down = sorted_set(keys[tails < heads]), np.sort(keys[tails > heads])
    pairs = int((down.searchsorted(up) < down.searchsorted(up, "right")).sum())
    if not pairs:
        return []
    found = f"Found {counted(pairs, 'pair')} of vertices listed in both directions"
    return [f"{found}, and kept each as parallel links. {ADVICE}"]
