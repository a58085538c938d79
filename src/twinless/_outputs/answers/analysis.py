"""The summary that ``twinless analyze`` prints, and what ``--check`` objects to."""

from dataclasses import replace

import numpy as np

from twinless._algorithms.connectivity.levels import DAMAGE_LEVELS, LEVELS, Level
from twinless._graph import context_of
from twinless._graph.arrays import BoolArray
from twinless._outputs.ahead import ask_ahead
from twinless._outputs.answers.weak_spots import guessed_ranking, spot_ranking
from twinless._outputs.findings import Findings
from twinless._outputs.summary import redundancy, totals
from twinless._outputs.text import Text
from twinless._outputs.words import BORDER_WARNING, Words
from twinless._wording import counted, option, some

NAMED = 4  # examples in a line
NO_CYCLE = (
    "This digraph has no cycle, so there is nothing for a failure to split. If its edges run "
    f"both ways, set {option('undirected', True)}; if they carry a supply, name its source with "
    f"hubs= (--hub) and set {option('reach', 'from')}."
)


def summary_text(findings: Findings) -> Text:
    graph, text = findings.graph, Text(findings.graph)
    extra = redundancy(graph)
    if any(extra.values()):
        repeat = "repeated edge" if graph.two_way is None else "parallel link"
        counts = zip(extra.values(), ("loop", repeat), strict=True)
        text.say(f"Among them: {' and '.join(counted(n, noun) for n, noun in counts if n)}.")
    text.asked(findings.question())
    ask_ahead(findings, findings)
    for level in findings.levels:
        (_add_spots if findings.top else _add_critical)(text, findings, level)
        if level == findings.levels[0] and (guessed := guessed_ranking(findings)).entries:
            text.ranked(guessed)
            text.caveat(guessed.caveat)
    for further in findings.further_lists():
        text.ranked(further.ranked)
        text.caveat(further.ranked.caveat)
    if sentences := before_failures(findings):
        text.heading("Before anything fails")
    for sentence in sentences:
        text.say(sentence, lead="  ")
    if context_of(graph).osm and any(at.any() for at in findings.apart.values()):
        text.caveat(
            "For the likely cause of each trap and island, see Study.traps (twinless traps)."
        )
    _add_totals(text, findings)
    if any(name.lower().startswith("device") for name in graph.edge_data):
        from twinless._outputs.answers.sources import device_advice

        if sentence := device_advice(graph):
            text.say()
            text.say(sentence)
    return text


def before_failures(findings: Findings) -> list[str]:
    """Say what is unserved or out of reach already, and whether another question fits better."""
    graph, words = findings.graph, Words(findings.graph)
    if findings.question().hubs is None:
        sentences = [
            f"{words.outside(kind, int(at.sum()))}: {_some_vertices(words, at)}"
            for kind, at in findings.apart.items()
            if at.any()
        ]
        return sentences + advice(findings)
    sentences, known = [], np.zeros(graph.n_vertices, bool)
    for level in findings.in_full.levels:
        unserved = findings.cut_off(level) & ~known
        known |= unserved
        if level == "twinless" and unserved.any():
            what = "Served, but" if findings.lists_only_new_spots(level) else "Unserved, or"
            sentences.append(f"{what} with no {words.redundancy}: {_weighed(findings, unserved)}.")
        elif unserved.any():
            named = _some_vertices(words, unserved)
            sentences.append(f"Unserved: {_weighed(findings, unserved)}: {named}")
        elif level != "twinless":
            sentences.append(f"Every {words.vertex} is served.")
    return sentences + _other_reach(findings)


def _other_reach(findings: Findings) -> list[str]:
    if findings.better_reach is None:
        return []
    (reach, served), words = findings.better_reach, Words(findings.graph)
    now = words.weight(findings.weights.of(~findings.cut_off("strong")), findings.weights)
    then = words.weight(findings.weights.of(served), findings.weights)
    return [f"With {option('reach', reach)}, the hubs would serve {then}, not {now}."]


def advice(findings: Findings) -> list[str]:
    """Warn of what cannot be stranded in the first place, which is no all-clear."""
    graph, question = findings.graph, findings.question("strong")
    if (
        question.hubs is not None
        and (unserved := findings.cut_off(findings.in_full.levels[0])).any()
    ):
        lost = f"Unserved before anything fails, and not counted: {_weighed(findings, unserved)}."
        return [lost, *_other_reach(findings)]
    if graph.two_way is not None or not graph.n_edges or not question.is_plain:
        return []
    return [NO_CYCLE] if findings.parts("strong").max() + 1 == graph.n_vertices else []


def objections(findings: Findings) -> list[str]:
    """Return each reason why the network is not safe from single failures."""
    words, reasons = Words(findings.graph), []
    if not (findings.graph.tails != findings.graph.heads).any():
        return [f"there are no {words.edges} between {words.vertices}"]
    for level in findings.levels:
        vertices, edges = map(np.flatnonzero, findings.critical(level))
        for noun, count, texts in (
            (words.vertex, len(vertices), words.vertex_texts(vertices[:NAMED])),
            (words.edge, len(edges), words.edge_texts(edges[:NAMED])),
        ):
            if count:
                found = words.n_vertices(count) if noun == words.vertex else words.n_edges(count)
                reasons.append(f"critical at the {level} level, {found}: {some(texts, count)}")
        if (lost := findings.cut_off(level)).any():
            state = "cut off" if findings.question().hubs is None else "unserved"
            found = f"{words.n_vertices(int(lost.sum()))}: {_some_vertices(words, lost)}"
            reasons.append(f"already {state} at the {level} level, {found}")
    return reasons


def _weighed(findings: Findings, chosen: BoolArray) -> str:
    weights = findings.weights
    return Words(findings.graph).weighed(weights.of(chosen), int(chosen.sum()), weights)


def _some_vertices(words: Words, chosen: BoolArray) -> str:
    return some(words.vertex_texts(np.flatnonzero(chosen)[:NAMED]), int(chosen.sum()))


def _add_spots(text: Text, findings: Findings, level: Level) -> None:
    ranking, top = spot_ranking(findings, level), findings.top or 0
    text.ranked(replace(ranking, entries=ranking.entries[:top]))
    if findings.min_stranded is not None:
        count, least = (
            len(ranking.entries),
            text.words.weight(findings.min_stranded, findings.weights),
        )
        rest = " A ranked table, such as a .spots.gpkg file, holds them all." * (count > top)
        text.say(
            f"In all, {counted(count, 'spot')} strand{'s' * (count == 1)} {least} or more.{rest}",
            lead="  ",
        )
    elif findings.levels[0] == "undirected" and level == findings.levels[-1] != "undirected":
        others = " or ".join(option("level", each) for each in findings.levels[1:])
        text.caveat(f"For these lists in full, set {others}.")


def _add_critical(text: Text, findings: Findings, level: Level) -> None:
    words = text.words
    text.heading(f"Critical at the {level} level")
    vertices, edges = map(np.flatnonzero, findings.critical(level))
    for noun, texts, total in (
        (words.vertices, words.vertex_texts(vertices[:NAMED]), len(vertices)),
        (words.edges, words.edge_texts(edges[:NAMED]), len(edges)),
    ):
        text.say(f"{noun}: {some(texts, total) or 'none'}", lead="  ")


def _add_totals(text: Text, findings: Findings) -> None:
    words, question, context = text.words, findings.question(), context_of(findings.graph)
    text.heading("The whole network" + ("" if question.is_plain else ", as read"))
    levels = DAMAGE_LEVELS if "undirected" in findings.levels else LEVELS
    columns = [totals(findings, level) for level in levels]
    rows = [[name, *(f"{of[key]:,}" for of in columns)] for key, name in words.totals().items()]
    text.table([["", *levels], *rows])
    text.say()
    for level in () if len(findings.levels) > 2 else levels:  # Else the headings have said it.
        text.say(f"{level.capitalize()}: {words.meaning(level)}.", look="dim")
    stranded = f"outside the {'heaviest' if findings.weights.given else 'largest'} piece"
    if question.hubs is not None:
        stranded = "served before, and not after"
    text.say(f"Critical: its failure splits a component. Stranded: {stranded}.", look="dim")
    if context.osm and question.border is None:
        text.say(BORDER_WARNING, look="dim")
    if context.credit:
        text.say(f"Data: {context.credit}", look="dim")
