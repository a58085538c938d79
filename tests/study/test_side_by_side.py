"""The parts of a summary are computed on two threads, and come out as they do on one."""

import json
import random
import subprocess
import sys
import threading
import time
from functools import partial

import numpy as np
import pytest

from support.checks_impact import street_grid
from twinless import Graph, Study, impact
from twinless._threads import Kept, cached_property, side_by_side


@pytest.mark.parametrize("hubs", [None, [0, 500, 9000]])
def test_a_study_says_the_same_on_any_number_of_threads(hubs):
    graph = street_grid(random.Random(1), 110)
    one, two = (Study(graph, hubs=hubs, outside=[3, 70, 12_000], threads=n) for n in (1, 2))
    assert str(two) == str(one)
    assert two.to_dict() == one.to_dict()
    assert len(two.weak_spots("twinless")) == 10


def test_real_streets_say_the_same_on_any_number_of_threads(data):
    one, two = (Study(data / "osm/porto_portugal.osm.pbf", threads=n) for n in (1, 2))
    assert (str(two), two.to_dict()) == (str(one), one.to_dict())


def test_the_command_answers_from_its_pooled_memory_as_the_library_does(tmp_path):
    """The graph is large enough for arrays that the library would map one by one."""
    tails, heads = np.random.default_rng(1).integers(0, 270_000, (2, 700_000))
    path = tmp_path / "a.txt"
    path.write_text("".join(map("{} {}\n".format, tails.tolist(), heads.tolist())))
    command = [sys.executable, "-m", "twinless", "analyze", path, "--json", "--level", "strong"]
    printed = subprocess.run(command, check=True, capture_output=True, text=True).stdout
    assert json.loads(printed) == Study(path, level="strong").to_dict()


def test_threads_that_ask_at_once_share_one_result():
    calls, kept = [], Kept()

    def compute(_=None):
        calls.append(None)
        time.sleep(0.05)
        return object()

    class Holder:
        value = cached_property(compute)

    for ask in (partial(getattr, Holder(), "value"), partial(kept, "key", compute)):
        assert len(set(side_by_side([ask] * 3, 3))) == 1
    assert len(calls) == 2


def test_the_properties_of_two_objects_do_not_wait_for_each_other():
    both = threading.Barrier(2, timeout=10)

    class Holder:
        @cached_property
        def value(self):
            return both.wait()

    assert sorted(side_by_side([partial(getattr, Holder(), "value") for _ in "ab"], 2)) == [0, 1]


@pytest.mark.parametrize("bits", [6, 7, 14, 15, 30, 31])
@pytest.mark.parametrize("less", [0, 1])
def test_losses_at_the_limit_of_a_narrow_type(bits, less):
    loss = 2**bits - less
    graph = Graph.from_edges([(0, 1), (1, 2), (2, 0), (2, 3), (3, 4)], two_way=True)
    found = impact(graph, weights=[2**40, 1, 1, 0, loss])
    assert found.edge_stranded.tolist() == [0, 0, 0, loss, loss]
    assert (found.edge_stranded.dtype, found.edge_pieces.dtype) == (np.int64, np.int32)
    [spot] = found.weak_spots()
    assert (spot.stranded, spot.folded_vertices, spot.folded_edges) == (loss, [2, 3], [4])
