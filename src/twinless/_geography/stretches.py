"""Which parts of a street network are bridges, tunnels, motorways, ramps, ferries or roundabouts.

A link runs from junction to junction, so it may cross a bridge of 20 m on its way up a valley.
OpenStreetMap files tell each stretch apart. Other inputs have attributes for whole links only.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from twinless._geography.coordinates import edge_lines
from twinless._geography.roads import by_cell, class_field
from twinless._graph import Graph, context_of
from twinless._graph.arrays import BoolArray, Numbers
from twinless._graph.cells import find_field
from twinless._graph.stretches import Stretch as Stretch

Kinds = NDArray[np.uint8]

_NO = {"no", "n", "false", "f", "0", "none", "null", "nan", "na", "n/a", "-", "unknown"}


def stretch_kinds(graph: Graph, edges: NDArray[Any] | None = None) -> Kinds:
    """Return the bits of `Stretch` for each segment of the lines of some edges, or of all.

    The result follows the points of ``edge_lines(graph)``, or of its ``take(edges)``. Entry ``i``
    is the segment from point ``i`` to the next, and the last point of each line has 0.
    """
    lines = edge_lines(graph) if edges is None else edge_lines(graph).take(edges)
    sizes = np.diff(lines.start)
    starts_segment = np.ones(len(lines.xy), bool)
    starts_segment[lines.start[1:][sizes > 0] - 1] = False
    kinds = np.zeros(len(lines.xy), np.uint8)
    if (build := context_of(graph).stretches) is not None:
        stretches = build() if edges is None else build().take(edges)
        kinds[starts_segment] = stretches.kinds.repeat(stretches.segments)
    else:
        whole = link_kinds(graph) if edges is None else link_kinds(graph)[edges]
        kinds[starts_segment] = whole.repeat(np.maximum(sizes - 1, 0))
    return kinds


def link_kinds(graph: Graph) -> Kinds:
    """Return per edge the bits of `Stretch` that its attributes show to hold all along it."""
    data, kinds = context_of(graph).edge_data, np.zeros(graph.n_edges, np.uint8)
    if (classes := class_field(graph)) is not None:
        kinds |= by_cell(graph, classes, _kind_of_classes)
    for field in ("route", "ferry"):
        if (name := find_field(data, field)) is not None:
            says = _says_yes if field == "ferry" else lambda values: values == ["ferry"]
            kinds |= by_cell(graph, name, says) * np.uint8(Stretch.FERRY)
    # A link that was merged from several ways has the tag even if only one of them had it.
    is_single = np.ones(graph.n_edges, bool)
    if "osmids" in data:
        is_single = np.array([";" not in str(ids) for ids in data["osmids"].tolist()], bool)
    for field, bit in (("bridge", Stretch.BRIDGE), ("tunnel", Stretch.TUNNEL)):
        kinds[flagged(graph, field) & is_single] |= bit
    return kinds


def flagged(graph: Graph, field: str, edges: Numbers | slice = slice(None)) -> BoolArray:
    """Flag the edges that have an attribute such as "bridge", with any value but a no."""
    data = context_of(graph).edge_data
    name = find_field(data, field) or find_field(data, f"is_{field}")
    if name is None:
        return np.zeros(graph.n_edges, bool)[edges]
    return by_cell(graph, name, _says_yes, edges) > 0


def roundabouts(graph: Graph) -> BoolArray:
    """Flag the links that are arcs of a roundabout."""
    data = context_of(graph).edge_data
    if (name := find_field(data, "junction")) is None:
        return flagged(graph, "roundabout")
    return by_cell(graph, name, lambda values: bool({"roundabout", "circular"} & {*values})) > 0


def slip_roads(graph: Graph, edges: Numbers | slice = slice(None)) -> BoolArray:
    """Flag the links whose class is that of a slip road or ramp, such as "primary_link"."""
    if (classes := class_field(graph)) is None:
        return np.zeros(graph.n_edges, bool)[edges]
    return by_cell(graph, classes, _kind_of_classes, edges) & Stretch.RAMP > 0


def kind_of_class(highway: str) -> int:
    """Return the bits of `Stretch` that one of OpenStreetMap's road classes implies."""
    if highway.endswith("_link"):
        return Stretch.RAMP
    return {"motorway": Stretch.MOTORWAY, "ferry": Stretch.FERRY}.get(highway, 0)


def _kind_of_classes(classes: list[str]) -> int:
    """A link of several classes counts as a street if any of them is one."""
    kinds = set(map(kind_of_class, classes))
    return 0 if 0 in kinds else sum(kinds)


def _says_yes(values: list[str]) -> bool:
    return bool(values) and _NO.isdisjoint(values)
