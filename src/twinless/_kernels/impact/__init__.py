"""The exact damage of every single failure.

A failure goes by one number: v for a vertex, n + e for an edge. Weights are 64-bit integers.

    ledger     the weights and the answers of one measurement
    cutters    the tree of the failures that cut each vertex off from its root
    strong     the strong level, from the cutters and the loops
    exposure   the vertices that it can strand
    undirected networks of two-way links, from one search
    supply     the strong level in one direction from hubs, from one dominator tree
    parting    the failures that part two given vertices
    ancestors  nearest common ancestors, for the innermost loop that holds both
    flooding   the surroundings of a place

At the twinless level a failure deletes links of the underlying graph: its own, and those that
then join two SCCs. Its pieces are the 2-edge-connected components of what is left.

    links      the underlying graph, and the paths of cutters that delete each link
    timeline   an order of the failures in which those paths are few intervals: the outages
    cut_space  a bound on the pieces that a few deleted links leave
    peeling    the failures that meet that bound with single vertices
    frames     the graph, shrunk to what a range of that order can change
    halving    the pieces of every other failure, by halving the ranges
    twinless   the whole, in windows of time that keep memory linear
    cut_pairs  a shorter way for the failures that delete only their own links
"""
