"""Findings as JSON values. The keys are public."""

from typing import TYPE_CHECKING, Any

import numpy as np

from twinless._algorithms.connectivity.levels import LEVELS, Level
from twinless._algorithms.contingency.question import Question
from twinless._algorithms.contingency.weak_spots import WeakSpot
from twinless._algorithms.contingency.what_if import WhatIf
from twinless._geography.place_names import places_cut_off, settlements
from twinless._graph import Graph, kind_of, pair_keys
from twinless._graph.names import edge_names, vertex_names
from twinless._graph.values import json_column
from twinless._outputs.ahead import ask_ahead
from twinless._outputs.findings import Findings

if TYPE_CHECKING:
    from twinless._algorithms.contingency.groups import GroupImpact
    from twinless._algorithms.contingency.pairs import FailurePair

Json = dict[str, Any]


class Ids:
    """Vertices and edges as JSON values."""

    def __init__(self, graph: Graph) -> None:
        self.graph = graph
        self._labels = json_column(graph.labels.array)

    def vertices(self, numbers: Any) -> list[Any]:
        labels: list[Any] = self._labels[numbers].tolist()
        return labels

    def labelled(self, labels: Any) -> list[Any]:
        return self.vertices(sorted(self.graph.labels.numbers(list(labels))))

    def stranded(self, result: WeakSpot | WhatIf) -> Json:
        return {
            "stranded": result.stranded,
            "cannot_enter": result.cannot_enter,
            "cannot_leave": result.cannot_leave,
            "stranded_vertices": self.labelled(result.stranded_vertices),
        } | self.surroundings(result)

    def surroundings(self, result: "WeakSpot | WhatIf | GroupImpact | FailurePair") -> Json:
        """Return the places that are cut off, and what keeps only a way beyond the border."""
        stranded = self.graph.labels.numbers(
            result.stranded_vertices if settlements(self.graph) else []
        )
        return {
            "places": list(map(str, places_cut_off(self.graph, stranded))),
            "only_outside": result.only_outside,
            "only_outside_vertices": self.labelled(result.only_outside_vertices),
        }

    def edges(self, numbers: Any) -> list[Json]:
        numbers = np.asarray(numbers, np.intp)
        tails, heads = (self.vertices(end[numbers]) for end in (self.graph.tails, self.graph.heads))
        rows = zip(numbers.tolist(), tails, heads, strict=True)
        return [{"edge": e, "source": u, "target": v} for e, u, v in rows]

    def spot(self, spot: WeakSpot) -> Json:
        if spot.kind == "vertex":
            v = [self.graph.index(spot.failure)]
            failure, name = {"vertex": self.vertices(v)[0]}, vertex_names(self.graph, v)[0]
        else:
            failure, name = self.edges([spot.failure])[0], edge_names(self.graph, [spot.failure])[0]
        return {
            "kind": spot.kind,
            **failure,
            "name": name or None,
            "pieces": spot.pieces,
            **self.stranded(spot),
            "folded_vertices": self.labelled(spot.folded_vertices),
            "folded_edges": [int(e) for e in spot.folded_edges],
            "left_links": [int(e) for e in spot.left_links],
            "members": self.labelled(spot.members),
        }


def describe(graph: Graph) -> Json:
    """Return the keys that every command's JSON starts with."""
    return {
        "vertices": graph.n_vertices,
        "edges": graph.n_edges,
        "kind": kind_of(graph),
        "notes": list(graph.notes),
    }


def redundancy(graph: Graph) -> dict[str, int]:
    """Count the loops, and the other rows that repeat an arc or run parallel to a link."""
    proper = graph.tails != graph.heads
    if graph.two_way is None:
        keys = (graph.tails.astype(np.int64) * graph.n_vertices + graph.heads)[proper]
    else:
        keys = pair_keys(graph)[proper]
    keys.sort()
    return {"loops": graph.n_edges - len(keys), "repeats": int((keys[1:] == keys[:-1]).sum())}


def totals(findings: Findings, level: Level) -> dict[str, int]:
    """Count the graph as it was read, whatever the question."""
    sizes = np.bincount(findings.parts(level))
    vertices, edges = findings.critical_as_read(level)
    return {
        "components": len(sizes),
        "largest_component": int(sizes.max(initial=0)),
        "articulation_points": int(vertices.sum()),
        "bridges": int(edges.sum()),
    }


def asked(question: Question) -> Json:
    """Return the keys that state a question, where it is not the plain one."""
    ids, document = Ids(question.graph), Json()
    if question.weights.unit:
        document["unit"] = question.weights.unit
    if question.hubs is not None:
        document |= {"hubs": ids.vertices(question.hubs), "reach": question.reach}
    if question.border is not None:
        document["border"] = ids.vertices(question.border)
    return document


def summary(overview: Findings) -> Json:
    """Return the JSON of ``analyze``. Each level's list is whole, however the text abridges it."""
    findings, ids, lead = overview.in_full, Ids(overview.graph), overview.levels[0]
    ask_ahead(overview, findings)
    document: Json = describe(findings.graph) | redundancy(findings.graph)
    document |= {"weighted": findings.weights.given} | asked(findings.question())
    if lead == "undirected":
        document[lead] = totals(overview, lead) | _level(ids, overview, lead)
        lists = [each for each in overview.further_lists() if each.ranked.level == lead]
        document[lead] |= {each.ranked.key: each.records() for each in lists}
    for level in LEVELS:
        document[level] = totals(findings, level)
        document[level] |= _level(ids, findings, level) if level in findings.levels else {}
    if findings.top is not None and "twinless" in findings.levels:
        document["twinless"]["omits_strong_failures"] = findings.lists_only_new_spots("twinless")
    if findings.question().border is not None:
        document[lead]["guessed_spots"] = [
            ids.spot(each.spot) | {"exits": ids.labelled(each.exits)}
            for each in overview.guessed_spots()
        ]
    document["before_failures"] = {kind: ids.vertices(at) for kind, at in findings.apart.items()}
    return document | {each.ranked.key: each.records() for each in findings.further_lists()}


def _level(ids: Ids, findings: Findings, level: Level) -> Json:
    document: Json = {}
    if findings.top is not None:
        document["weak_spots"] = [ids.spot(spot) for spot in findings.spots(level)]
    else:
        vertices, edges = findings.critical(level)
        document["critical_vertices"] = ids.vertices(vertices)
        document["critical_edges"] = ids.edges(np.flatnonzero(edges))
    if findings.question().hubs is not None:
        unserved = findings.cut_off(level)
        document["unserved"] = findings.weights.of(unserved)
        document["unserved_vertices"] = ids.vertices(unserved)
    return document
