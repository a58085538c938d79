"""Distances between points, and the lengths of lines. Nothing else in the package measures.

There are three settings. On a plane, `norms` and `onto_segments` work in the plane's own unit.
For a graph, `Ground` gives metres in any coordinate system. For a layer that is not yet a graph,
and may span the globe, `LocalScale` gives metres between points that are close together.
"""

from contextlib import suppress
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import NDArray

from twinless._errors import InputError, MissingExtraError
from twinless._geography.coordinates import (
    EARTH_RADIUS,
    LONGITUDE_LATITUDE,
    METRES_IN,
    Points,
    coordinates,
    false_degrees,
    is_geographic,
    parsed_system,
    projected,
    straight_lines,
)
from twinless._graph import Graph, Lines, context_of
from twinless._graph.arrays import Numbers

if TYPE_CHECKING:
    import pyproj

Floats = NDArray[np.float64]

_EARTH_GIRTH = 4e7
_BATCH = 1 << 15  # points that are projected at once, whose many temporaries then stay in the cache
_SMALLEST_MAP = 1.0  # metres; a smaller one is a city in degrees that claims to be projected


def norms(vectors: Points) -> Floats:
    """Return the length of each vector on a plane."""
    lengths: Floats = np.hypot(*vectors.T)
    return lengths


def onto_segments(away: Points, along: Points) -> tuple[Floats, Floats]:
    """Return where on a segment each point is nearest, from 0 to 1, and the distance from there.

    Both arguments are vectors on a plane from the segment's start: ``away`` leads to the point,
    and ``along`` to the segment's end.
    """
    with np.errstate(all="ignore"):
        share = np.nan_to_num((along * away).sum(axis=1) / (along * along).sum(axis=1)).clip(0, 1)
        return share, norms(away - share[:, None] * along)


def great_circle(starts: Points, ends: Points) -> Floats:
    """Return the metres over a sphere between points given as longitude and latitude."""
    a, b = np.radians(starts), np.radians(ends)
    with np.errstate(invalid="ignore"):
        across, up = (np.sin((b - a) / 2) ** 2).T
        chords = np.sqrt(np.minimum(up + np.cos(a[..., 1]) * np.cos(b[..., 1]) * across, 1))
    arcs: Floats = 2 * EARTH_RADIUS * np.arcsin(chords)
    return arcs


class Ground:
    """A flat map of a graph's surroundings. Called, it turns the graph's coordinates into metres.

    The origin is the middle of the graph. Lengths on the map are good to about 1% within 1,000 km
    of it, while `spans` measures over the globe however wide the graph is. Where the coordinate
    system is unknown, coordinates are only scaled, if their unit is known.
    """

    def __init__(self, graph: Graph) -> None:
        xy, self._crs = coordinates(graph), context_of(graph).crs
        sample = xy[:: len(xy) // 1000 + 1]
        sample = sample[np.isfinite(sample).all(axis=1)]
        self._middle = self._stretch = None
        self._metres = METRES_IN.get(context_of(graph).units.get("x", ""))
        if self._crs is None or not len(sample):
            return
        # The middle is a vertex, since the mean of longitudes on both sides of 180° is far away.
        middle = sample[np.abs(sample - np.median(sample, axis=0)).sum(axis=1).argmin()]
        try:
            steps = projected(middle + np.eye(3, 2, -1), self._crs, LONGITUDE_LATITUDE)
        except InputError:  # The system is not tied to the Earth, as a site's own grid is not.
            return
        if is_geographic(self._crs):
            self._middle = middle
        elif np.isfinite(steps).all():
            self._middle, self._stretch = middle, _stereographic(steps[1:], steps[0])

    @property
    def is_on_earth(self) -> bool:
        return self._middle is not None

    @property
    def is_metric(self) -> bool:
        return self.is_on_earth or self._metres is not None

    def __call__(self, xy: Points) -> Points:
        if self._middle is None:
            return xy * (self._metres or 1)
        if self._stretch is None:
            points = np.empty((len(xy), 2))
            for at in range(0, len(xy), _BATCH):
                points[at : at + _BATCH] = _stereographic(xy[at : at + _BATCH], self._middle)
            return points
        flat: Points = (xy - self._middle) @ self._stretch
        return flat

    def spans(self, starts: Points, ends: Points) -> Floats:
        """Return the distances between points in the graph's coordinates."""
        if self._crs is None or not self.is_on_earth or not len(starts):
            return norms(self(ends) - self(starts))
        return great_circle(
            *(projected(xy, self._crs, LONGITUDE_LATITUDE) for xy in (starts, ends))
        )

    def distance(self, length: float) -> str:
        """Write a length on this map."""
        if not self.is_metric:
            return f"{length:,.0f} units" if length >= 100 else f"{length:.2g} units"
        if length > 2e6:  # The map stretches what is so far out.
            return "over 2,000 km"
        return f"{length:,.0f} m" if length < 1000 else f"{length / 1000:,.1f} km"


def ground_of(graph: Graph) -> Ground | None:
    """Return the graph's map, if it has places that can be measured here."""
    with suppress(MissingExtraError):
        return None if context_of(graph).xy is None else Ground(graph)
    return None


def typical_span(graph: Graph, ground: Ground) -> float:
    """Return the median distance between the ends of an edge, or infinity if none has any."""
    xy, step = coordinates(graph), graph.n_edges // 10_000 + 1
    spans = norms(ground(xy[graph.tails[::step]]) - ground(xy[graph.heads[::step]]))
    return float(np.median(spans[spans > 0])) if (spans > 0).any() else np.inf


def lines_of(graph: Graph, edges: Numbers) -> Lines:
    """Return the lines of some edges of a graph that has coordinates."""
    context = context_of(graph)
    if context.lines is not None:
        return context.lines.take(edges)
    return straight_lines(np.asarray(context.xy), graph.tails[edges], graph.heads[edges])


def segments_of(lines: Lines) -> tuple[Numbers, Numbers]:
    """Return the line that each straight segment is part of, and the row of its first point."""
    line = np.repeat(np.arange(len(lines.start) - 1), np.diff(lines.start))
    first = np.flatnonzero(line[1:] == line[:-1])
    return line[first], first


def drawn_lengths(graph: Graph, edges: Numbers, ground: Ground) -> Floats:
    """Return the length of some edges along their lines."""
    lines = lines_of(graph, edges)
    line, first = segments_of(lines)
    steps = ground.spans(lines.xy[first], lines.xy[first + 1])
    return np.bincount(line, steps, len(edges)).astype(np.float64)


class LocalScale(NamedTuple):
    """The size of a layer's units in metres, taking the ground near any one point as flat."""

    unit: float  # metres per unit of y
    half_turn: float | None = None  # 180 degrees in the units of x, if x is a longitude
    height_unit: float = 1  # Heights are in the unit of a projection, and else in metres.
    is_known: bool = True

    @classmethod
    def under(cls, xy: Points, crs: str | None) -> "LocalScale":
        """Return the scale that ``crs`` declares, unless the coordinates belie it."""
        system = parsed_system(crs)
        if system is not None and system.axis_info:
            unit = system.axis_info[0].unit_conversion_factor  # in radians or in metres
            if system.is_geographic:
                half_turn = round(np.pi / unit, 6)
                if np.abs(xy[:, 1]).max() <= half_turn / 2:
                    return cls(unit * EARTH_RADIUS, half_turn)
            elif unit * np.ptp(xy, axis=0).max() > _SMALLEST_MAP:
                return cls(unit * _true_scale(system, xy), height_unit=unit)
        # Whatever the unit, no coordinate is much more than the way round the Earth.
        return cls(_EARTH_GIRTH / max(np.abs(xy).max(), 360), is_known=False)

    def scale(self, at: Points) -> Points:
        """Return the metres per unit of x and of y at each point."""
        scale = np.full(at.shape, self.unit)
        if self.half_turn is not None:
            scale[:, 0] *= np.cos(at[:, 1] * np.pi / self.half_turn).clip(1e-3)
        return scale

    def between(self, here: Points, there: Points) -> Floats:
        """Return the metres between points that are close together."""
        step = there - here
        if self.half_turn is not None:
            step[:, 0] -= 2 * self.half_turn * (step[:, 0] / (2 * self.half_turn)).round()
        return norms(step * self.scale(here))


DEGREES = LocalScale(np.radians(1) * EARTH_RADIUS, 180)  # of longitude and latitude


def geodesic_lengths(lines: Lines, crs: str | None) -> Floats | None:
    """Return metres on the ellipsoid, which no projection distorts; None if that is not known."""
    system = None if false_degrees(lines.xy, crs) else parsed_system(crs)
    return None if system is None else _on_ellipsoid(lines, system)


def _on_ellipsoid(lines: Lines, system: "pyproj.CRS") -> Floats | None:
    import pyproj

    if system.geodetic_crs is None or (earth := system.get_geod()) is None:
        return None
    try:
        # Staying on the same datum needs no grid file, which PROJ might try to download.
        degrees = pyproj.crs.GeographicCRS(datum=system.geodetic_crs.datum)
        east, north = pyproj.Transformer.from_crs(system, degrees, always_xy=True).transform(
            *lines.xy.T
        )
    except pyproj.exceptions.ProjError:
        return None
    steps = np.append(earth.line_lengths(east, north), 0.0)
    steps[lines.start[1:] - 1] = 0  # from the end of one line to the start of the next
    metres: Floats = np.add.reduceat(steps, lines.start[:-1]).round(3)
    return metres


def _true_scale(system: "pyproj.CRS", xy: Points) -> float:
    """Return the true length of a projected metre amid the points. In Mercator, Oslo has 0.5."""
    unit, middle = system.axis_info[0].unit_conversion_factor, xy[len(xy) // 2]
    step = Lines(np.array([0, 2]), np.array([middle, middle + 1000 / unit / np.sqrt(2)]))
    metres = _on_ellipsoid(step, system)
    return float(metres[0]) / 1000 if metres is not None and metres[0] > 0 else 1


def _stereographic(degrees: Points, middle: Points) -> Points:
    east, north = np.radians(degrees[:, 0] - middle[0]), np.radians(degrees[:, 1])
    sine, cosine = np.sin(np.radians(middle[1])), np.cos(np.radians(middle[1]))
    with np.errstate(all="ignore"):
        up, across = np.sin(north), np.cos(north)
        ahead = across * np.cos(east)
        scale = 2 * EARTH_RADIUS / (1 + sine * up + cosine * ahead)
        return np.column_stack(
            [scale * across * np.sin(east), scale * (cosine * up - sine * ahead)]
        )
