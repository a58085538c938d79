"""Where lines meet as they are drawn: at shared points, and at ends that differ by rounding."""

import numpy as np
import shapely
from numpy.typing import NDArray

from twinless._geography.coordinates import Points
from twinless._geography.distances import LocalScale
from twinless._geography.index import pairs_near
from twinless._graph.arrays import sorted_set
from twinless._inputs.gis.drawing import Drawing, Numbers, ranks, united
from twinless._inputs.gis.levels import parted
from twinless._inputs.tables.row_filter import Chosen
from twinless._wording import counted, turning_off

ROUNDING = 0.01  # metres


def noded(drawing: Drawing, ground: LocalScale, layers: Numbers, chosen: Chosen) -> Drawing:
    """Number the points by node, and cut the lines at their junctions."""
    follows = chosen.options.follows

    def note(count: int, rule: str, deed: str, noun: str, rest: str) -> None:
        if count:
            chosen.notes.append(f"{deed} {counted(count, noun)} {rest}. {turning_off(rule)}")

    node = ranks(*drawing.xy.T)
    if follows("antimeridian") and ground.half_turn is not None:
        before, node = _count(node), _wrapped(drawing, node, ground)
        note(
            before - _count(node), "antimeridian", "Joined lines at", "point", "on the antimeridian"
        )
    if follows("rounding"):
        before, node = _count(node), _rounded(drawing._replace(node=node), ground)
        size = "a centimetre or less" if ground.is_known else "the size of rounding"
        note(before - _count(node), "rounding", "Closed", "gap", f"of {size} at the ends of lines")
    if follows("levels"):
        places, node = node, parted(drawing._replace(node=node), layers)
        storeys = np.bincount(places[np.unique(node, return_index=True)[1]])
        rest = "where their heights or levels differ"
        note(int((storeys > 1).sum()), "levels", "Kept lines apart at", "point", rest)
    drawing = _without_repeats(drawing._replace(node=node))
    if not follows("inner-vertices"):
        return drawing
    cuts = _junctions(drawing) & ~drawing.is_end
    count = len(np.unique(drawing.line[cuts]))
    note(count, "inner-vertices", "Split", "line", "at inner vertices that lines share")
    return drawing.cut(cuts)


def _count(node: Numbers) -> int:
    return int(np.count_nonzero(np.bincount(node)))


def _wrapped(drawing: Drawing, node: Numbers, ground: LocalScale) -> Numbers:
    """Join the points at 180 degrees west to those at 180 east."""
    assert ground.half_turn is not None
    meridian = np.column_stack([np.full(len(node), ground.half_turn), drawing.xy[:, 1]])
    seam = np.flatnonzero(ground.between(drawing.xy, meridian) <= ROUNDING)
    seam = seam[drawing.xy[seam, 1].argsort(kind="stable")]
    west, east = seam[drawing.xy[seam, 0] < 0], seam[drawing.xy[seam, 0] > 0]
    if not len(west) or not len(east):
        return node
    after = drawing.xy[east, 1].searchsorted(drawing.xy[west, 1])
    these, those = west.repeat(2), east[np.add.outer(after, [-1, 0]).ravel().clip(0, len(east) - 1)]
    close = ground.between(drawing.xy[these], drawing.xy[those]) <= ROUNDING
    return united(len(node), node[these[close]], node[those[close]])[node]


def _rounded(drawing: Drawing, ground: LocalScale) -> Numbers:
    """Join each end to the ends and inner vertices within a centimetre."""
    node = drawing.node
    xy = np.empty((int(node.max()) + 1, 2))
    xy[node] = drawing.xy
    used = np.flatnonzero(np.bincount(node))
    crowded = used[_are_crowded(xy[used], ROUNDING / ground.scale(drawing.xy).min(axis=0))]
    ends = crowded[np.isin(crowded, node[drawing.ends])]
    these, those = pairs_near(xy[ends], shapely.points(xy[crowded]), ROUNDING, ground)
    these, those = ends[these], crowded[those]
    close = ground.between(xy[these], xy[those]) <= ROUNDING
    return united(len(xy), these[close], those[close])[node]


def _are_crowded(xy: Points, reach: Points) -> NDArray[np.bool_]:
    """Rule out by sorting nearly all points that have no other in reach along both axes."""
    group = np.zeros(len(xy), np.intp)
    for axis in (0, 1):
        order = np.lexsort([xy[:, axis], group])
        is_new = (np.diff(group[order]) != 0) | (np.diff(xy[order, axis]) > reach[axis])
        group[order] = np.concatenate([[0], is_new.cumsum()])
    return np.bincount(group)[group] > 1


def _without_repeats(drawing: Drawing) -> Drawing:
    """Drop each inner point that is at the node of the point before it, or of its line's end."""
    is_new = (np.diff(drawing.node, prepend=-1) != 0) | (np.diff(drawing.line, prepend=-1) != 0)
    run = is_new.cumsum()
    in_last_run = run == run[drawing.ends[:, 1]][drawing.line]
    return drawing.take(drawing.is_end | (is_new & ~in_last_run))


def _junctions(drawing: Drawing) -> NDArray[np.bool_]:
    """Flag the points at shared nodes where a line ends, turns back, or parts from another.

    Lines that run together for a while are thereby cut into pieces with one geometry.
    """
    node, steps, size = drawing.node, drawing.steps, int(drawing.node.max()) + 1
    low, high = np.minimum(node[steps], node[steps + 1]), np.maximum(node[steps], node[steps + 1])
    distinct = sorted_set(low * size + high)
    is_junction = np.bincount(np.concatenate(np.divmod(distinct, size)), minlength=size) != 2
    is_junction[node[drawing.ends]] = True
    is_junction[node[1:-1][node[:-2] == node[2:]]] = True
    is_junction &= np.bincount(node) > 1
    flags: NDArray[np.bool_] = is_junction[node]
    return flags
