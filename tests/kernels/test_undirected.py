"""The low-point kernel, against deleting each vertex and edge in turn."""

import random

import numpy as np

from support import oracle
from support.samples import graph_of, random_net
from twinless._graph import edges_of
from twinless._kernels.impact.undirected import UndirectedFailures


def test_pieces_stranded_and_exposed_vertices():
    rng, safe = random.Random(3), 0
    for _ in range(300):
        net = random_net(rng, "undirected", 10)
        weights = np.array([rng.choice([0, 1, 1, 2, 9]) for _ in range(net.n)], np.int64)
        found = UndirectedFailures(edges_of(graph_of(net)), 1)
        pieces, stranded, exposed = map(np.asarray, found.damage(weights, None, 0))
        assert np.array_equal(found.critical(), pieces > 1)
        safe += np.count_nonzero(exposed == 0)
        before = oracle.components(net, "strong")
        failures = [({v}, set(), v) for v in range(net.n)]
        failures += [(set(), {e}, u) for e, (u, _) in enumerate(net.edges)]
        for number, (vertices, edges, place) in enumerate(failures):
            [whole] = [part for part in before if place in part]
            after = oracle.components(net, "strong", vertices, edges)
            left = sorted(
                (weights[list(part)].sum(), list(part)) for part in after if part <= whole
            )
            assert pieces[number] == len(left)
            assert stranded[number] == sum(weight for weight, _ in left[:-1])
            if left and 2 * left[-1][0] > weights[list(whole)].sum():
                assert all(exposed[part].all() for _, part in left[:-1])
    assert safe > 500
