"""What the failures that split no SCC strand, from the paper's cut pairs."""

import random
from itertools import pairwise

import numpy as np
import pytest

from support import oracle
from support.checks_impact import check_cut_pairs, street_grid
from support.samples import graph_of, random_net
from twinless import Study, impact
from twinless._algorithms.contingency import sweep
from twinless._graph import edges_of
from twinless._kernels.impact.cut_pairs import CutPairFailures


@pytest.mark.parametrize("kind", ["digraph", "mixed", "undirected"])
def test_seeded_graphs_against_the_oracle(kind):
    rng = random.Random(kind)
    assert sum(check_cut_pairs(random_net(rng, kind, 11), rng) for _ in range(250)) > 200


def with_long_roads(rng, n):
    """A few junctions, joined by chains long enough to need the sort for many fragments."""
    links, count = [], n
    for _ in range(2 * n):
        inner = list(range(count, count := count + rng.choice([0, 1, 3, 40])))
        chain = [rng.randrange(n), *inner, rng.randrange(n)]
        links += pairwise(chain)
    name = rng.sample(range(count), count)
    return graph_of(oracle.Net(count, [(name[u], name[v]) for u, v in links], [True] * len(links)))


@pytest.mark.parametrize("make", [street_grid, with_long_roads])
def test_larger_graphs_against_the_general_method(make):
    rng = random.Random(5)
    for _ in range(30):
        graph = make(rng, rng.randint(2, 15))
        weights = np.array([rng.choice([0, 1, 5, 300]) for _ in range(graph.n_vertices)], np.int64)
        strong, twinless = (
            impact(graph, level=level, weights=weights) for level in ("strong", "twinless")
        )
        is_new = np.append(strong.vertex_pieces, strong.edge_pieces) < 2
        pieces, stranded, _ = CutPairFailures(edges_of(graph), 1).damage(weights, is_new, 0)
        for found, *expected in (
            (pieces, twinless.vertex_pieces, twinless.edge_pieces),
            (stranded, twinless.vertex_stranded, twinless.edge_stranded),
        ):
            assert np.array_equal(np.asarray(found)[is_new], np.concatenate(expected)[is_new])


@pytest.mark.parametrize("hubs", [None, [0], [0, 7, 30]])
def test_a_study_lists_the_same_by_either_method(hubs, monkeypatch):
    rng, listed = random.Random(7), 0
    for _ in range(20):
        graph = street_grid(rng, 9)
        weights = [rng.choice([0, 1, 2.5, rng.random()]) for _ in range(graph.n_vertices)]
        options = {"weights": weights, "hubs": hubs, "outside": [3, 40, 77], "top": 50}
        quick = Study(graph, **options).to_dict()
        with monkeypatch.context() as patch:
            patch.setattr(sweep, "PAIRS_PER_ELEMENT", -1)
            assert Study(graph, **options).to_dict() == quick
        listed += len(quick["twinless"]["weak_spots"])
    assert listed > 50
