"""Where a network leaves its file: from a given outline, from what the file tells, or guessed."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from twinless._errors import InputError
from twinless._geography.coordinates import Points
from twinless._geography.distances import DEGREES
from twinless._geography.loose_ends import Ends
from twinless._geography.outline import own_area
from twinless._geography.posts import ways_out_at_posts
from twinless._geography.roads import TRUNK, holds_streets
from twinless._graph import Graph, context_of, described, noted, size_of
from twinless._graph.arrays import BoolArray
from twinless._inputs.options import Options
from twinless._memory import release
from twinless._threads import side_by_side, thread_count
from twinless._wording import counted, option, quoted, turning_off

_GUESS, _POSTS = "a guess", "the border posts"


def with_border(graph: Graph, options: Options) -> Graph:
    """Return the graph with its `Graph.border` set, and a note on where that came from."""
    bordered = described(_bordered(graph, options), clues=None)
    if context_of(bordered).streets:
        release(size_of(graph))
    return bordered


def _bordered(graph: Graph, options: Options) -> Graph:
    context = context_of(graph)
    if options.boundary is not None or not options.follows("border"):
        notes = tuple(note for note in graph.notes if not note.endswith(turning_off("border")))
        graph = described(graph, notes=notes, guessed_border=None)
    if not options.follows("border"):
        if options.boundary is not None:
            raise InputError(f"{option('boundary')} cannot go with {option('off', 'border')}")
        return described(
            graph, border=np.zeros(graph.n_vertices, bool) if context.streets else None
        )
    if options.boundary is not None:
        return _from_outline(graph, options)
    # A graph that has been here before has its border, be that empty. So has an export.
    if (context.border is not None and options.format != "osm") or _is_export(graph):
        return graph
    if context.xy is None or context.format in ("gmns", "tntp") or not holds_streets(graph):
        return graph
    if not (ends := Ends(graph)).ground.is_on_earth:
        return graph
    side_by_side([lambda: ends.flat, lambda: ends.grade], thread_count(None, size_of(graph)))
    told, guessed, sources = _found(ends)
    guessed &= ~told
    graph = described(
        graph, border=told | guessed, guessed_border=guessed if guessed.any() else None
    )
    if not (count := int(np.count_nonzero(told | guessed))):
        return graph
    how, size = "Guessed the border from the loose ends round the map", counted(count, "junction")
    if sources[0] != _GUESS:
        how = f"Took the border from {' and '.join(sources)}"
        size += f", {np.count_nonzero(guessed):,} of them guessed" * bool(guessed.any())
    elif _POSTS in sources:
        how += f" and from {_POSTS}"
    advice = f"To give its outline, set {option('boundary')}. {turning_off('border')}"
    return noted(graph, f"{how}: {size}. {advice}")


def _is_export(graph: Graph) -> bool:
    return not {"strong_bridge", "twinless_bridge"}.isdisjoint(context_of(graph).edge_data)


def _found(ends: Ends) -> tuple[BoolArray, BoolArray, list[str]]:
    """Return the vertices that the file shows to be ways out, those guessed, and the sources.

    What the file tells is enough if it explains half of the through roads that seem cut. It does
    not where a box is merely drawn round a country, or where a few nodes are missing.
    """
    context, nothing = context_of(ends.graph), np.zeros(ends.graph.n_vertices, bool)
    cut = nothing if context.border is None else context.border
    posts = nothing if ends.clues is None else ways_out_at_posts(ends, ends.clues.post_links)
    sources = {
        "the ways that are cut at missing nodes": cut,
        "the box that the file declares": _beyond(ends, *context.box) if context.box else None,
        "OSMnx's street_count": ends.short_of_streets,
    }
    told = {source: flags for source, flags in sources.items() if flags is not None and flags.any()}
    with_posts = [_POSTS] * bool(posts.any())
    if told:
        flags, exits = np.any([cut, *told.values()], axis=0), ends.seem_cut & (ends.grade > 0)
        if 2 * np.count_nonzero(flags & exits) >= np.count_nonzero(exits):
            return flags | posts, nothing.copy(), [*told, *with_posts]
    exits = ends.guessed & (ends.grade > 0)
    sure = cut | ends.short_of_streets | posts
    if (found := own_area(ends, exits)) is not None:
        name, beyond = found
        area = f"the outline of {quoted(name)}" if name else "an administrative outline"
        # A lesser road may truly end out there, and a motorway never just ends.
        sure |= beyond & (ends.grade > 0) & ~ends.has_path
        return sure, beyond | (exits & (ends.grade == TRUNK)), [f"{area} in the file", *with_posts]
    return sure, ends.guessed.copy(), [_GUESS, *with_posts]


def _beyond(ends: Ends, west: float, south: float, east: float, north: float) -> BoolArray | None:
    """Flag where a declared box cuts the streets, if it does."""
    half = ((east - west) % 360 or east - west) / 2

    def depth(xy: Points) -> NDArray[np.float64]:
        across = half - np.abs((xy[:, 0] - west - half + 180) % 360 - 180)
        up = np.minimum(xy[:, 1] - south, north - xy[:, 1])
        metres: NDArray[np.float64] = np.minimum(*(np.c_[across, up] * DEGREES.scale(xy)).T)
        return metres

    metres = depth(ends.xy)
    inside = metres >= -1  # Boxes are written with few digits.
    flags = _clipped(ends, inside, lambda xy, reach: depth(xy) <= reach, is_straight=True)
    if ends.clues is not None:
        flags &= ~(ends.clues.is_dead_end & ends.loose)
    # A box round the data touches it at four points. That of one of two merged files misses much.
    only_touches = np.count_nonzero(flags) <= 4 and np.count_nonzero(~inside) < 2
    is_partial = 4 * np.count_nonzero(~inside & ~ends.loose) > len(inside) + 100
    return None if only_touches or is_partial or not inside.any() else flags


def _from_outline(graph: Graph, options: Options) -> Graph:
    from twinless._geography.index import shapely
    from twinless._inputs.places.features import missed, read_areas

    areas, ends, context = read_areas(options.boundary, graph), Ends(graph), context_of(graph)
    outline = shapely.union_all(areas.shapes)
    shapely.prepare(outline)
    inside = shapely.intersects_xy(outline, *ends.xy.T)
    if not inside.any():
        raise missed(areas, graph)
    rim = shapely.transform(shapely.segmentize(outline.boundary, outline.length / 256), ends.ground)
    shapely.prepare(rim)

    def is_near(xy: Points, reach: float) -> Any:
        return shapely.dwithin(rim, shapely.points(ends.ground(xy)), reach)

    is_straight = shapely.get_num_coordinates(outline.simplify(outline.length / 10_000)) <= 8
    flags = _clipped(ends, inside, is_near, is_straight) | ends.short_of_streets
    if options.format == "osm" and context.border is not None:  # the ways cut at missing nodes
        flags |= context.border
    nouns = ("junction", "junctions") if context.streets else ("vertex", "vertices")
    note = f"Took the border from {areas.name}: {counted(int(flags.sum()), *nouns)}."
    if not flags.any():
        note = f"The network lies well inside {areas.name}, so it has no border."
    graph = described(graph, border=flags, files=context.files + areas.files)
    return noted(graph, *areas.notes, note)


def _clipped(
    ends: Ends, inside: BoolArray, is_near: Callable[[Points, float], Any], is_straight: bool
) -> BoolArray:
    """Flag the vertices outside an outline, and the loose ends where a street was cut short.

    ``is_near(xy, reach)`` tells which points are within that reach of the outline.
    """
    flags = ends.placed & ~inside
    about = np.flatnonzero(ends.loose & inside)
    about = about[is_near(ends.xy[about], 5 * ends.block)]
    near = about[is_near(ends.xy[about], ends.block)]
    # If ways were kept whole, most that come this close go on, and the rest truly end.
    if len(near) > np.count_nonzero(flags & ends.loose) and holds_streets(ends.graph):
        # A winding outline may follow a coast or a ridge, so there an end needs more evidence.
        flags[about] = ends.seem_cut[about] | (is_straight & (ends.grade[about] > 0))
        flags[near] |= is_straight | (ends.grade[near] > 0)
    flags[near[is_near(ends.xy[near], ends.block / 100)]] = True
    return flags
