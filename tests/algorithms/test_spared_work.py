"""A study leaves out work that its outputs do not need, and the answers stay the same."""

import pickle
import random
from itertools import pairwise

import numpy as np
import pytest

from support.checks_impact import street_grid
from twinless import Graph, InputError, Study, demo_town, impact
from twinless._algorithms.contingency import single_failures


@pytest.fixture
def measured(monkeypatch):
    """The questions that are measured for the whole graph, in order."""
    questions, damage = [], single_failures.Damage
    monkeypatch.setattr(single_failures, "Damage", lambda *a: questions.append(a[0]) or damage(*a))
    return questions


@pytest.mark.parametrize("seed", range(24))
def test_the_twinless_list_is_the_same_whether_or_not_all_was_measured(seed):
    rng = random.Random(seed)
    graph = street_grid(rng, 9)
    n = graph.n_vertices
    options = {
        "weights": [None, rng.choices([0, 1, 40], k=n), [rng.random() for _ in range(n)]][seed % 3],
        "hubs": rng.sample(list(graph.labels), 2) if seed % 2 else None,
        "top": 50,
    }
    spared, whole = Study(graph, **options), Study(graph, **options)
    whole.impact("twinless")
    assert spared.weak_spots("twinless") == whole.weak_spots("twinless")
    assert spared.to_dict() == whole.to_dict()


def test_the_summary_with_hubs_counts_no_pieces(measured):
    study = Study(demo_town(), hubs=[1])
    str(study)
    assert all(each.hubs is not None for each in measured if each.level != "undirected")
    spots, damage = study.weak_spots(), impact(study.graph)
    pieces = [
        damage.edge_pieces[spot.failure]
        if spot.kind == "edge"
        else damage.vertex_pieces[study.graph.index(spot.failure)]
        for spot in spots
    ]
    assert [spot.pieces for spot in pickle.loads(pickle.dumps(spots))] == pieces != []
    assert [spot.pieces for spot in spots] == pieces


def test_a_report_measures_the_twinless_level_once(measured, tmp_path):
    Study(demo_town()).save(tmp_path / "a.html", tmp_path / "a.json", tmp_path / "a.graphml")
    assert [each.level for each in measured].count("twinless") == 1


@pytest.mark.parametrize("names", [[7, 3, 5], [-1, -2, 2**62], ["b", 3, (1, 2)]])
def test_many_labels_are_found_at_once(names):
    labels = Graph.from_edges(pairwise(names)).labels
    assert labels.numbers(names[::-1]) == [2, 1, 0]
    assert labels.numbers([]) == []
    with pytest.raises(InputError, match="no vertex"):
        labels.numbers([names[0], np.int64(99)])
