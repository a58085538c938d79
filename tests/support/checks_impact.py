"""`impact`, `weak_spots` and `what_if` against the oracle, on one small network."""

from fractions import Fraction

import numpy as np
import pytest

from support import oracle
from support import oracle_question as brute
from support.oracle_question import LEVELS, Asked, weigh
from support.samples import graph_of
from twinless import impact, what_if
from twinless._algorithms.contingency.impact import measured_of
from twinless._graph import edges_of
from twinless._kernels.impact.cut_pairs import CutPairFailures


def random_weights(net, rng):
    """None, or weights that the oracle adds exactly: with ties, zeros, tenths or a wide range."""
    draw = rng.choice(
        [
            None,
            lambda: rng.randint(0, 3),
            lambda: rng.randint(0, 10 ** rng.randint(0, 15)),
            lambda: Fraction(rng.randint(0, 30), 10),
            lambda: Fraction(rng.random() * 10.0 ** rng.randint(-40, 40)) * (rng.random() < 0.9),
        ]
    )
    return draw and [draw() for _ in range(net.n)]


def street_grid(rng, side):
    """A grid with gaps and one-way links: small failures around a part that none can split."""
    links = [(v, v + 1) for v in range(side * side) if (v + 1) % side]
    links += [(v, v + side) for v in range(side * side - side)]
    links = [rng.sample(ends, 2) for ends in links if rng.random() < 0.8]
    return graph_of(oracle.Net(side * side, links, [rng.random() < 0.7 for _ in links]))


def is_rounded(weights):
    return any((10 * weight).denominator > 1 or weight > 10**15 for weight in weights or ())


def shown(sums, weights):
    """What the library should give for exact ``sums``."""
    if is_rounded(weights):
        return pytest.approx([float(each) for each in sums], rel=1e-11, abs=0)
    return [int(each) if each.denominator == 1 else float(each) for each in sums]


def failures_of(net):
    """Each single failure as (vertices, edges), in the order that breaks ties."""
    return [((), (e,)) for e in range(len(net.edges))] + [((v,), ()) for v in range(net.n)]


def check_impact(net, rng):
    for level in LEVELS:
        check_single_failures(net, Asked(level, random_weights(net, rng)))


def check_what_if(net, rng):
    for level in LEVELS:
        check_some_failures(net, Asked(level, random_weights(net, rng)), rng)


def check_question(net, rng):
    """All that takes hubs and the outside, under one random question."""
    asked = brute.random_asked(net, rng, random_weights(net, rng), LEVELS)
    check_single_failures(net, asked)
    check_some_failures(net, asked, rng)


def check_single_failures(net, asked):
    g, case, failures = graph_of(net), (net, asked), failures_of(net)
    found = impact(g, **asked._asdict())
    before = brute.components(net, asked)
    after = [brute.components(net, asked, *failure) for failure in failures]
    pieces = [1 + len(parts) - len(before) for parts in after]
    regions = [brute.stranded(net, asked, *failure) for failure in failures]
    stranded = [weigh(asked, region) for region in regions]
    assert [*found.edge_pieces, *found.vertex_pieces] == pieces, case
    assert [*found.edge_stranded, *found.vertex_stranded] == shown(stranded, asked.weights), case
    vertices, edges = np.split(measured_of(found).critical, [net.n])
    assert [*edges, *vertices] == [*map(bool, regions)], case
    saved = [weigh(asked, brute.only_outside(net, asked, *failure)) for failure in failures]
    if not is_rounded(asked.weights):
        apart = [*found.edge_only_outside, *found.vertex_only_outside]
        assert apart == shown(saved, asked.weights), case
    if is_rounded(asked.weights):
        check_rounded_weak_spots(net, asked, found, regions)
    else:
        check_weak_spots(net, asked, found, pieces, regions)


def check_weak_spots(net, asked, found, pieces, regions):
    failures, case = failures_of(net), (net, asked)
    loss = [weigh(asked, region) for region in regions]
    waiting = sorted((f for f, each in enumerate(loss) if each), key=lambda f: -loss[f])
    for spot in found.weak_spots(len(failures)):
        worst = waiting.pop(0)
        region, one = regions[worst], (spot.failure,)
        assert failures[worst] == ((one, ()) if spot.kind == "vertex" else ((), one)), case
        assert (spot.pieces, spot.stranded_vertices) == (pieces[worst], sorted(region)), case
        assert [spot.stranded] == shown([loss[worst]], asked.weights), case
        ways = spot.cannot_enter, spot.cannot_leave, spot.left_links
        assert ways == access(net, asked, *failures[worst]), case
        apart = brute.only_outside(net, asked, *failures[worst])
        assert spot.only_outside_vertices == sorted(apart), case
        district = district_of(net, asked, min(region))
        if 2 * loss[worst] >= weigh(asked, district):
            main = [f for f in waiting if 2 * loss[f] >= weigh(asked, district)]
            main = {worst, *(f for f in main if regions[f] <= district)}
            folded = along_roads(net, loss, region, main, waiting) - {worst}
        else:
            folded = {f for f in waiting if 2 * overlap(net, asked, failures[f], region) >= loss[f]}
        listed = [((), (e,)) for e in spot.folded_edges] + [
            ((v,), ()) for v in spot.folded_vertices
        ]
        assert listed == [failures[f] for f in sorted(folded)], case
        waiting = [f for f in waiting if f not in folded]
    assert not waiting, case


def check_rounded_weak_spots(net, asked, found, regions):
    """Rounding may reorder failures that almost tie, and decide a share that is almost half."""
    failures, case = failures_of(net), (net, asked)
    loss = {
        failure: weigh(asked, region) for failure, region in zip(failures, regions, strict=True)
    }
    waiting = {failure for failure in failures if loss[failure]}
    for spot in found.weak_spots(len(failures)):
        worst = ((spot.failure,), ()) if spot.kind == "vertex" else ((), (spot.failure,))
        region, most = {*spot.stranded_vertices}, max(map(loss.get, waiting))
        losses = [float(loss[worst]), float(weigh(asked, region))]
        assert losses == shown([most] * 2, asked.weights), case
        folded = {((), (e,)) for e in spot.folded_edges} | {
            ((v,), ()) for v in spot.folded_vertices
        }
        assert {worst, *folded} <= waiting, case
        waiting -= {worst, *folded}
        if spot.stranded < 0.499 * weigh(asked, district_of(net, asked, min(region))):
            assert all(overlap(net, asked, f, region) < 0.501 * loss[f] for f in waiting), case
            assert all(overlap(net, asked, f, region) > 0.499 * loss[f] for f in folded), case
    assert not waiting, case


def district_of(net, asked, v):
    if asked.hubs is None:
        return set(range(net.n))
    served = brute.served(net, asked) | {net.n}
    links = [ends for ends in brute.remains(net, asked)[1].values() if served.issuperset(ends)]
    return oracle.connected([v], links)[0] - {net.n}


def overlap(net, asked, failure, region):
    """The weight that a failure strands of the region. Between equal pieces, as much as may be."""
    if asked.hubs is not None:
        return weigh(asked, brute.stranded(net, asked, *failure) & region)
    shares = [
        sorted((-weigh(asked, piece), weigh(asked, piece & region)) for piece in left)
        for left in brute.pieces(net, asked, *failure)
    ]
    return sum(share for left in shares for _, share in left[1:])


def along_roads(net, loss, region, taken, waiting):
    m = len(net.edges)
    places = [*map(set, net.edges), *({v} for v in range(net.n))]
    while steps := {
        g
        for f in taken
        for g in set(waiting) - taken
        if (f < m) != (g < m) and places[f] & places[g] and places[g] & region
        if loss[g] <= loss[f] <= 2 * loss[g]
    }:
        taken |= steps
    return taken


def access(net, asked, vertices, edges):
    """How many of the stranded cannot be entered, how many cannot be left, and the left links."""
    if asked.hubs is None:
        sides = [
            (left[0], set().union(*left[1:]))
            for left in filter(None, brute.pieces(net, asked, vertices, edges))
        ]
    else:
        failed = net, asked, vertices, edges
        sides = [(brute.served(*failed), brute.stranded(*failed))]
    arcs = brute.remains(net, asked, vertices, edges)[0]
    # Only the direction that is asked for counts, unless the graph has no directions.
    is_undirected = asked.level == "undirected" or (net.two_way is not None and all(net.two_way))
    reach = "both" if is_undirected else asked.reach
    cannot_enter, cannot_leave, links = 0, 0, []
    for kept, lost in sides:
        no_entry, no_exit = (
            lost - oracle.reached("kept", [*ways, *(("kept", v) for v in kept)])
            for ways in (arcs, [arc[::-1] for arc in arcs])
        )
        cannot_enter += len(no_entry) * (reach != "to")
        cannot_leave += len(no_exit) * (reach != "from")
        hanging = lost - no_entry - no_exit
        links += [
            e
            for e, ends in enumerate(net.edges)
            if e not in edges and kept & {*ends} and hanging & {*ends}
        ]
    return cannot_enter, cannot_leave, sorted(links)


def check_some_failures(net, asked, rng):
    m = len(net.edges)
    vertices = rng.sample(range(net.n), rng.randint(0, min(2, net.n)))
    edges = rng.sample(range(m), rng.randint(0, min(3, m)))
    found = what_if(graph_of(net), vertices, edges, **asked._asdict())
    case = net, asked, vertices, edges
    links = [set(net.edges[e]) for e in edges]
    assert found.pieces == [
        left
        for part, left in zip(brute.components(net, asked), brute.pieces(*case), strict=True)
        if part & set(vertices) or any(len(link & part) == 2 for link in links)
    ], case
    assert found.stranded_vertices == sorted(brute.stranded(*case)), case
    assert (found.cannot_enter, found.cannot_leave) == access(*case)[:2], case
    assert [found.stranded] == shown([brute.loss(*case)], asked.weights), case
    assert found.only_outside_vertices == sorted(brute.only_outside(*case)), case


def check_cut_pairs(net, rng):
    """The shorter way for the failures that split no SCC. Return how many of them split a TSCC."""
    weights = np.array([rng.choice([0, 1, 1, 2, 9]) for _ in range(net.n)], np.int64)
    failures = [((v,), (), v) for v in range(net.n)]
    failures += [((), (e,), u) for e, (u, _) in enumerate(net.edges)]
    sccs, before = (oracle.components(net, level) for level in ("strong", "twinless"))
    is_new = [len(oracle.components(net, "strong", *each[:2])) <= len(sccs) for each in failures]
    found = CutPairFailures(edges_of(graph_of(net)), 1)
    pieces, stranded, exposed = map(np.asarray, found.damage(weights, np.array(is_new), 0))
    lost_lightly = set()
    for number in np.flatnonzero(is_new):
        vertices, edges, place = failures[number]
        [whole] = [part for part in before if place in part]
        after = oracle.components(net, "twinless", vertices, edges)
        left = sorted((weights[list(part)].sum(), list(part)) for part in after if part <= whole)
        assert pieces[number] == len(left), (net, number)
        assert stranded[number] == sum(weight for weight, _ in left[:-1]), (net, number)
        if left and 2 * left[-1][0] > weights[list(whole)].sum():
            lost_lightly.update(*(part for _, part in left[:-1]))
    assert set(np.flatnonzero(exposed)) == lost_lightly, net
    return np.count_nonzero(pieces > 1)
