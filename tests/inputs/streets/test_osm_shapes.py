"""The lines and lengths of links, which are kept apart from the points that join them."""

import random
from itertools import pairwise
from math import asin, cos, radians, sin, sqrt

import numpy as np
import pytest

from support.osm_samples import write
from twinless import read
from twinless._graph import context_of


def read_ways(tmp_path, places, *ways):
    """Node v + 1 lies at ``places[v]``, in units of 10^-7 degrees. A way is nodes and a oneway."""
    nodes = {v + 1: (f"{x / 1e7:.7f}", f"{y / 1e7:.7f}") for v, (x, y) in enumerate(places)}
    roads = [([v + 1 for v in way], {"highway": "road", "oneway": oneway}) for way, oneway in ways]
    write(tmp_path / "a.osm", nodes, roads)
    return read(tmp_path / "a.osm", off="border")


def metres(here, there):
    (x, y), (u, v) = (map(radians, each) for each in (here, there))
    chord = sqrt(sin((v - y) / 2) ** 2 + cos(y) * cos(v) * sin((u - x) / 2) ** 2)
    return 2 * 6_371_009 * asin(min(chord, 1))


@pytest.mark.parametrize("seed", range(20))
def test_moves_of_any_size_anywhere_on_earth(tmp_path, seed):
    rng, places = random.Random(seed), []
    east, north = rng.choice([(0, 0), (1_799_999_000, 0), (-5, -899_999_990), (7, 600_000_000)])
    for _ in range(40):
        moves = [rng.choice([1, 300, 32_767, 32_768, 32_769, 10**6, 10**9]) for _ in "xy"]
        east = (east + rng.choice([-1, 1]) * moves[0] + 18 * 10**8) % (36 * 10**8) - 18 * 10**8
        north = min(max(north + rng.choice([-1, 1]) * moves[1], -9 * 10**8), 9 * 10**8)
        places.append((east, north))
    ways = [range(10), range(19, 8, -1), range(20, 22), range(22, 40)]
    graph = read_ways(tmp_path, places, *((nodes, "no") for nodes in ways))
    expected = np.split(np.array(places) / 1e7, [20, 22])
    lines = context_of(graph).lines
    assert np.array_equal(lines.xy, np.concatenate(expected))
    assert np.array_equal(lines.take(np.array([2, 0])).xy, np.concatenate(expected[::-2]))
    lengths = [sum(metres(*step) for step in pairwise(line)) for line in expected]
    assert graph.edge_data["length"] == pytest.approx(lengths, abs=0.001, rel=1e-9)


@pytest.mark.parametrize(("oneway", "label"), [("no", 1), ("yes", 1), ("-1", 2)])
def test_a_bare_ring_starts_at_the_tail_of_its_first_step(tmp_path, oneway, label):
    graph = read_ways(tmp_path, [(0, 0), (900, 0), (900, 900), (0, 900)], ([0, 1, 2, 3, 0], oneway))
    assert (list(graph.labels), graph.n_edges) == ([label], 1)


def test_ways_between_the_same_junctions_are_doubles_only_if_both_are_straight(tmp_path):
    places = [(0, 0), (2000, 0), (1000, 900), (1000, -900), (-900, 0), (2900, 0)]
    ways = [0, 2, 1], [0, 3, 1], [4, 0, 1, 5], [1, 0]
    graph = read_ways(tmp_path, places, *((nodes, "no") for nodes in ways))
    assert len(graph.edges_between(1, 2)) == 3
    assert any(note.startswith("Merged 1 segment") for note in graph.notes)
