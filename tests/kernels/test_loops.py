import random

import pytest

from support import oracle
from support.samples import graph_of, random_net
from twinless._graph import edges_of
from twinless._kernels.components import core_edges
from twinless._kernels.loops import FourTrees


def headers_by_definition(tree, arcs):
    arcs = [(tree.number[u], tree.number[v]) for u, v in arcs]
    down = [(above, w) for w, above in enumerate(tree.parent[: tree.n])]
    header = [-1] * tree.n
    for w in range(tree.n):  # In preorder the last loop found is the innermost.
        below = oracle.reached(w, down)
        for u in oracle.reached(w, [(v, u) for u, v in arcs if u in below]) - {w}:
            header[u] = w
    return header


@pytest.mark.parametrize("kind", ["digraph", "mixed"])
def test_both_forests_of_seeded_graphs(kind):
    rng = random.Random(kind)
    for _ in range(300):
        edges = edges_of(graph_of(random_net(rng, kind, 30)))
        trees = FourTrees(edges, 1)
        inner = core_edges(edges, trees.core)
        arcs = list(zip(inner.tails, inner.heads, strict=True))
        arcs += [arcs[e][::-1] for e, both in enumerate(inner.two_way) if both]
        assert list(trees.forward_header) == headers_by_definition(trees.forward.tree, arcs)
        reverse = [(v, u) for u, v in arcs]
        assert list(trees.reverse_header) == headers_by_definition(trees.reverse.tree, reverse)
