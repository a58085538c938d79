"""What rests on the way round beyond the border."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from twinless._algorithms.contingency.pockets import Surroundings
from twinless._algorithms.contingency.question import Question
from twinless._algorithms.contingency.single_failures import Measured
from twinless._algorithms.contingency.subnetwork import Scene
from twinless._algorithms.contingency.sweep import Damage
from twinless._algorithms.contingency.weak_spots import WeakSpot, rank_units
from twinless._algorithms.contingency.weights import sums_by
from twinless._graph import Label, context_of
from twinless._graph.arrays import Numbers, check_limit
from twinless._progress import task

FEW = 20  # To measure all failures costs as much as to recount the whole graph so often.


@dataclass(frozen=True)
class GuessedSpot:
    """A weak spot that is hidden by ways out of the file which the reader guessed.

    Attributes
    ----------
    spot
        The `WeakSpot` as it is if all the guessed ways out are dead ends.
    exits
        The labels of the guessed ways out that lie behind it.

    Examples
    --------
    >>> [each.exits for each in impact(demo_town(), outside=True).guessed_spots()]
    []
    """

    spot: WeakSpot
    exits: list[Label]


def guessed_spots(measured: Measured, limit: int) -> list[GuessedSpot]:
    """Rank the failures that would strand at least twice as much without the guessed ways out."""
    check_limit(limit)
    question, graph = measured.question, measured.question.graph
    guessed = context_of(graph).guessed_border
    if question.border is None or guessed is None or not guessed[question.border].any():
        return []
    certain = question.border[~guessed[question.border]]
    doubting = question.with_border(certain)
    ranked = Measured(doubting.units.question if doubting.units.is_contracted else doubting)
    lost = ranked.stranded
    is_hidden = (lost > 0) & (lost >= 2 * measured.by_units.stranded)
    exits = set(graph.labels.at(np.setdiff1d(question.border, certain)))
    spots = rank_units(doubting, ranked, limit, ~is_hidden)
    found = [GuessedSpot(spot, [v for v in spot.stranded_vertices if v in exits]) for spot in spots]
    return [each for each in found if each.exits]  # The others have a certain way out.


def only_outside(measured: Measured) -> NDArray[Any]:
    """Return per failure the weight that it strands without the outside, and not with it."""
    question = measured.question
    inside, values = question.without_outside, question.weights.values
    if question.border is None:
        return np.zeros(len(measured.stranded), values.dtype)
    with task("Measuring what rests on the outside"):
        lost = Measured(inside).stranded.astype(values.dtype)
        if question.hubs is None:
            return _without_hubs(measured, inside, lost)
        # Of what the hubs serve inside the file, the outside can only save some.
        if not values[~inside.served].any():
            return _difference(lost, measured.stranded)
        return _difference(lost, Damage(question).measure(values * inside.served)[1])


def _without_hubs(measured: Measured, inside: Question, lost: NDArray[Any]) -> NDArray[Any]:
    """Treat each component of the inside on its own, since the outside may join several.

    If its heaviest piece is not stranded with the outside, the outside can only save some of the
    other pieces, and a sweep that weighs this component alone finds the rest. That holds whenever
    less than that piece is stranded. The other failures are recounted.
    """
    graph, values, part = inside.graph, inside.weights.values, inside.part
    n, home = graph.n_vertices, np.append(part, part[graph.tails])
    outer = measured.question.part
    is_open = np.append(outer[:n], outer[graph.tails]) == outer[n]
    # Where nothing is stranded with the outside, all that is lost without it rests on it.
    saved = np.where(is_open & (measured.stranded == 0), lost, 0)
    failures = np.flatnonzero((lost > 0) & is_open & (measured.stranded > 0))
    heaviest = sums_by(part, values)[home] - lost - np.pad(values, (0, graph.n_edges))
    is_clear = (measured.stranded < heaviest * (1 - 1e-9))[failures]
    costs = np.bincount(home[failures[is_clear]], minlength=n) * np.bincount(part, minlength=n)
    damage = cache(lambda: Damage(measured.question))
    for component in np.flatnonzero(costs > FEW * n).tolist():
        own = np.zeros(len(lost), bool)
        own[failures] = is_clear & (home[failures] == component)
        weights = values * (part == component)
        is_whole = np.array_equal(weights, values)
        still = measured.stranded if is_whole else damage().measure(weights, own)[1]
        saved[own] = _difference(lost[own], still[own])
    rest = failures[~is_clear | (costs[home[failures]] <= FEW * n)]
    for failure, vertices in _recounted(measured, inside, home, rest):
        saved[failure] = values[vertices].sum()
    return saved


def _recounted(
    measured: Measured, inside: Question, home: Numbers, failures: Numbers
) -> Iterator[tuple[int, Numbers]]:
    """Yield each failure with the vertices that the outside saves from it.

    ``home`` is each failure's component of the inside. The recount without the outside is confined
    to that, and the recount with it to the failure's pockets.
    """
    graph, n = inside.graph, inside.graph.n_vertices
    surroundings, nothing = Surroundings(measured), np.zeros(len(home), bool)
    is_inner = np.append(np.ones(n, bool), home[n:] == home[graph.heads])
    members = np.flatnonzero(is_inner & np.isin(home, home[failures]))
    members = members[home[members].argsort(kind="stable")]
    is_asked = np.zeros(len(home), bool)
    is_asked[failures] = True
    for own in np.split(members, np.flatnonzero(np.diff(home[members], prepend=-1)))[1:]:
        component = Scene.within(inside, own[own < n], own[own >= n] - n, rim=None)
        for failure in own[is_asked[own]].tolist():
            failed = measured.elements(failure)
            still = surroundings.of(failure, nothing).replay(*failed).stranded
            yield failure, np.setdiff1d(component.replay(*failed).stranded, still)


def _difference(more: NDArray[Any], less: NDArray[Any]) -> NDArray[Any]:
    """Subtract, and take what the rounding of floats leaves over as 0."""
    difference = more - less
    return (
        difference if more.dtype.kind == "i" else np.where(difference > 1e-11 * more, difference, 0)
    )
