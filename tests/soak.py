"""Every public algorithm against the oracle: ``python tests/soak.py GRAPHS [FIRST_SEED]``.

A graph comes from its seed alone, so ``soak.py 1 SEED`` replays a failure.
"""

import random
import sys
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from functools import cache, partial

import twinless
from support import oracle
from support.checks import check_analysis, check_cuts
from support.checks_impact import check_cut_pairs, check_impact, check_question, check_what_if
from support.checks_orientation import check_against_every_plan, check_plan, check_witness
from support.checks_pairs import check_random_pairs
from support.checks_repairs import check_detours, check_fewest_new_links, check_repairs
from support.checks_schemes import check_random_groups, check_random_schemes
from support.checks_separators import check_separators
from support.checks_spqr import check_tree
from support.checks_two_connected import check_two_connected
from support.samples import graph_of, random_net

COMPONENTS = oracle.components
KINDS = ["digraph", "mixed", "undirected"]
# The oracle is slow, so most graphs are tiny.
MOST_VERTICES = [5] * 30 + [7] * 16 + [9] * 3 + [13]


def remembering(net):
    """The checks ask the oracle the same questions about a graph many times."""
    answer = cache(partial(COMPONENTS, net))

    def components(other, level, vertices=(), edges=()):
        if other is net:
            return answer(level, frozenset(vertices), frozenset(edges))
        return COMPONENTS(other, level, vertices, edges)

    return components


def check_spqr(net):
    whole = oracle.components(net, "strong")
    split = any(len(oracle.components(net, "strong", {v})) > 1 for v in range(net.n))
    try:
        tree = twinless.spqr_tree(graph_of(net))
    except twinless.InputError:
        assert split or len(whole) > 1, net
    else:
        assert not split and len(whole) == 1, net
        check_tree(net, tree)


def check_damage(net, rng):
    check_impact(net, rng)
    check_cut_pairs(net, rng)
    check_what_if(net, rng)
    check_question(net, rng)


def check_plans_and_cuts(net, rng):
    if net.two_way is None:
        check_witness(net)
        return
    (check_against_every_plan if sum(net.two_way) <= 4 else check_plan)(net)
    undirected = net._replace(two_way=[True] * len(net.edges))
    check_cuts(undirected)
    check_spqr(undirected)


def check_the_slow_ones(net, rng, kind, seed):
    """Those that take a kind draw graphs of their own."""
    check_separators(net, rng)
    check_detours(net, rng)
    check_fewest_new_links(net)
    check_repairs(net, rng)
    check_random_pairs(rng.choice([kind, kind, "glued"]), 1, seed)
    check_random_schemes(kind, 1, seed)
    check_random_groups(kind, 1, seed)


TURNS = [check_damage, check_two_connected, check_plans_and_cuts]


def check_seed(seed):
    """Check the analysis of one graph, and one group of the other algorithms. Return its name."""
    rng = random.Random(seed)
    turn, kind = divmod(seed % 9, 3)
    net = random_net(rng, KINDS[kind], rng.choice(MOST_VERTICES), 3)
    oracle.components = remembering(net)
    try:
        check_analysis(net)
        TURNS[turn](net, rng)
        if seed % 20 == 0:
            check_the_slow_ones(net, rng, KINDS[kind], seed)
    except Exception as error:
        error.add_note(f"seed {seed}")
        raise
    return TURNS[turn].__name__


def main(count, first=0):
    done = Counter()
    with ProcessPoolExecutor() as pool:
        for start in range(first, first + count, 10_000):
            seeds = range(start, min(start + 10_000, first + count))
            done.update(pool.map(check_seed, seeds, chunksize=100))
            print(f"{done.total():,} graphs agree with the oracle: {dict(done)}", flush=True)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
