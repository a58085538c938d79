"""The PBF decoder: against pyosmium, on every legal layout, and on damage."""

import _thread
import lzma
import random
import re
import signal
import threading
import tracemalloc
import zlib
from contextlib import contextmanager, nullcontext
from itertools import pairwise, permutations

import numpy as np
import osmium
import pyarrow as pa
import pytest

from fuzz.fuzzing import read_or_refuse
from support.osm_samples import (
    BLOCKS,
    HEADER,
    PLAIN_NODE,
    VERSIONS,
    block,
    deflated,
    dense,
    framed,
    links,
    message,
    pbf,
    raw,
    way,
)
from twinless import InputError, read
from twinless._graph import context_of
from twinless._inputs.options import Options
from twinless._inputs.osm import osm_file, pbf_block, roads
from twinless._inputs.osm import pbf as container
from twinless._inputs.osm.elements import Kind
from twinless._inputs.osm.osm_file import OsmFile
from twinless._inputs.osm.protobuf import Messages
from twinless._inputs.source import Source
from twinless._kernels.ways.index import find, numbered
from twinless._progress import shown_by
from twinless._threads import cores, interruptibly

FILES = ["West-Oakland.osm.bz2", "andorra.osm.pbf", "baltimore.osm.pbf", "bautzen.osm"]
FILES += ["monaco.osm.gz", "porto_portugal.osm.pbf", "spo_osm.pbf"]


def agrees_with_pyosmium(path, every=1):
    """Compare the ids of all elements, and all of ``every``-th one."""
    file = OsmFile(Source.open(path, Options()))
    parts = [(kind, part) for kind in Kind for part in file.scan(kind, lambda part: part)]
    ours = ((kind, part, i, id) for kind, part in parts for i, id in enumerate(part.ids.tolist()))
    kinds = osmium.osm.NODE, osmium.osm.WAY, osmium.osm.RELATION
    theirs = (item for kind in kinds for item in osmium.FileProcessor(path, kind))
    for count, ((kind, part, i, id), item) in enumerate(zip(ours, theirs, strict=True)):
        assert id == item.id
        if count % every:
            continue
        assert (part.tags(i), part.versions[i]) == (dict(item.tags), item.version)
        assert part.deleted[i] == item.deleted
        if kind == Kind.NODE:
            assert part.places[i].tolist() == [item.location.x, item.location.y]
        elif kind == Kind.WAY:
            refs = part.refs[part.first_ref[i] : part.first_ref[i + 1]]
            assert refs.tolist() == [node.ref for node in item.nodes]
        else:
            assert part.members(i) == [(m.ref, m.role) for m in item.members if m.type == "w"]


@pytest.mark.parametrize("name", FILES)
def test_real_files_agree_with_pyosmium(data, name, every=97):
    agrees_with_pyosmium(data / "osm" / name, every)


@pytest.mark.parametrize(
    "format",
    ["pbf", "pbf,pbf_dense_nodes=false", "pbf,pbf_compression=none,add_metadata=false", "osh.pbf"],
)
def test_what_osmium_writes(data, tmp_path, format):
    path, plain = tmp_path / "a.osm.pbf", data / "osm/West-Oakland.osm.bz2"
    with osmium.SimpleWriter(osmium.io.File(path, format)) as writer:
        osmium.apply(plain, writer)
    agrees_with_pyosmium(path)
    assert links(read(path)) == links(read(plain))


@pytest.fixture
def reading(tmp_path):
    def of(content, **options):
        (tmp_path / "a.pbf").write_bytes(content)
        return read(tmp_path / "a.pbf", **options)

    return of


def packed(field, compress, excess=0):
    return lambda data: message((2, len(data) + excess), (field, compress(data)))


CODECS = {
    3: zlib.compress,
    4: lambda data: lzma.compress(data, preset=0),
    6: lambda data: pa.compress(data, "lz4_raw", asbytes=True),
    7: lambda data: pa.compress(data, "zstd", asbytes=True),
}


@pytest.mark.parametrize("field", CODECS)
def test_compressions(reading, field):
    graph = reading(pbf(*BLOCKS, pack=packed(field, CODECS[field])), ferries=True)
    assert (links(graph), context_of(graph).box) == ("1-2 4--6", (0, -1, 1, 2))
    assert context_of(graph).xy[[1, 3]].tolist() == [[2e-4, 4e-4], [7e-7, -5e-7]]
    for excess in (-1, 1):
        with pytest.raises(InputError, match="a block"):
            reading(pbf(*BLOCKS, pack=packed(field, CODECS[field], excess)))


@pytest.mark.parametrize("small", [0, 1 << 20])
def test_blocks_in_any_order(reading, monkeypatch, small):
    monkeypatch.setattr(osm_file, "_SMALL", small)
    spare = [block([dense(100 + i)]) for i in range(6)]
    for first, second, third in permutations(BLOCKS):
        blocks = first, *spare[:2], second, *spare[2:4], third, *spare[4:], block()
        assert links(reading(pbf(*blocks), ferries=True)) == "1-2 4--6"


def test_one_block_for_all_and_files_joined_end_to_end(reading):
    whole = pbf(block([dense(1, 2)], [dense(3)], [way(1, [1, 2, 3])]))
    assert links(reading(whole)) == "1-3"
    graph = reading(whole + whole)
    assert (links(graph), graph.notes[0]) == ("1-3", "Left out 1 earlier copy of ways.")


def test_a_history_ends_in_a_deletion(reading):
    versions = [
        way(1, [1, 2], more=[(4, message((1, 1), (6, 1)))]),
        way(1, [], (), (), more=[(4, message((1, 2), (6, 0)))]),
    ]
    assert links(reading(pbf(block([dense(1, 2, 3)], [*versions, way(2, [2, 3])])))) == "2-3"


def test_origins_granularity_unpacked_lists_and_unknown_fields(reading):
    unpacked = 3, message((1, 1), (2, 1), (3, 2), (8, 2), (8, [2])) + b"\x7d1234\x7912345678"
    scale = [(17, 1000), (19, -(10**9)), (20, 2 * 10**9)]
    graph = reading(pbf(block([dense(1, 2)], more=scale), block([unpacked])))
    assert context_of(graph).xy.tolist() == [[2.001, -0.998], [2.002, -0.996]]


NODES = block([dense(1, 2)])
START = framed(b"OSMHeader", raw(HEADER))


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (pbf(NODES, block([way(1, [1, 2], [1], [99])])), "table of strings"),
        (pbf(NODES, block([way(1, [1, 2], [-1], [2])])), "table of strings"),
        (pbf(NODES, block([way(1, [1, 2], [1, 3], [2])])), "differ in length"),
        (pbf(NODES, block([way(1, [1, 2], more=[(9, [2]), (10, [2])])])), "differ in length"),
        (pbf(NODES, block([way(1, [1], more=[(8, b"\x80")])])), "malformed"),
        (pbf(NODES, block([way(1, [1], more=[(8, b"\xff" * 10 + b"\1")])])), "malformed"),
        (pbf(NODES, block([(3, message((8, [2, 2])))])), "required field"),
        (pbf(NODES, block([(3, b"\x42\x7f")])), "malformed"),
        (pbf(block([dense(1, 2, more=[(8, [2])])])), "differ in length"),
        (pbf(block([dense(1, 2, tags=[0, 5])])), "no value"),
        (pbf(block([dense(1, 2, tags=[0, 0, 0])])), "more nodes"),
        (pbf(block([dense(1, 10**6)])), "not a number in range"),
        (pbf(block([dense(1)], more=[(17, 0)])), "granularity"),
        (pbf(NODES, header=message((4, b"Magic"))), "unknown feature 'Magic'"),
        (START + framed(b"OSM\0ata", raw(NODES)), "garbled type"),
        (framed(b"OSMData", raw(NODES)), "no header block"),
        (framed(b"OSMData", raw(NODES)) + START, "no header block"),
        (START + framed(b"OSMData", message((2, 3), (5, b"BZh"))), "unknown way"),
        (START + b"\x7f\0\0\0", "format allows 65,536"),
        (START + b"\0\0\0\x0f" + message((1, b"OSMData"), (3, 1 << 31)), "format allows"),
        (START + framed(b"OSMData", message((2, 1 << 40), (3, b"x"))), "format allows"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_damage_is_named(reading, content, cause):
    with pytest.raises(InputError, match=rf"a\.pbf: not valid.*{cause}"):
        reading(content)


def test_a_bomb_takes_no_memory(reading):
    bomb = START + framed(b"OSMData", message((2, 100), (3, zlib.compress(bytes(20 << 20), 1))))
    tracemalloc.start()
    try:
        with pytest.raises(InputError, match="not of the size"):
            reading(bomb)
        assert tracemalloc.get_traced_memory()[1] < 10 << 20
    finally:
        tracemalloc.stop()
    with pytest.raises(InputError, match="max_bytes"):
        reading(pbf(*[block(more=[(9, bytes(4000))])] * 5, pack=deflated), max_bytes=10_000)


@pytest.fixture(params=[1, 1000], ids=["in batches", "one by one"])
def batches(request, monkeypatch):
    monkeypatch.setattr(container, "_MIN_BATCHES", request.param)


def elements_in(path):
    file = OsmFile(Source.open(path, Options()))
    return [
        (part.ids[i], part.versions[i], part.deleted[i], part.tags(i), *part.places[i])
        for part in file.scan(Kind.NODE, lambda part: part)
        for i in range(len(part.ids))
    ]


OTHER_WORDS = message(
    (1, message((1, b""), (1, b"ref"), (1, b"7"))), (2, message(dense(8, tags=[1, 2, 0])))
)


@pytest.mark.parametrize(
    "odd",
    [
        OTHER_WORDS,
        block([PLAIN_NODE]),
        block([dense(11, 12, 13, 14, 15, more=[VERSIONS])]),
        block([dense(8)], more=[(17, 1000)]),
        block([dense(8)], more=[(20, 500)]),
    ],
)
def test_blocks_read_the_same_together_as_alone(tmp_path, monkeypatch, odd):
    path = tmp_path / "a.pbf"
    path.write_bytes(pbf(block([dense(1, 2, tags=[3, 4, 0, 0])]), odd, block([dense(20, 21)])))
    alone = elements_in(path)
    assert len(alone) > 4
    monkeypatch.setattr(container, "_MIN_BATCHES", 1)
    assert len(container.PbfBlocks(Source.open(path, Options())).kinds) == 1
    assert elements_in(path) == alone
    monkeypatch.setattr(pbf_block, "_MOST_AT_ONCE", 0)
    assert elements_in(path) == alone


def test_a_block_cannot_use_the_strings_of_the_next(reading, batches):
    with pytest.raises(InputError, match="table of strings"):
        reading(pbf(block([dense(7, tags=[3, 10, 0])]), block([dense(8)]), *BLOCKS))


def test_the_standard_zlib_serves_too(reading, monkeypatch):
    monkeypatch.setattr(container, "zlib", zlib)
    assert links(reading(pbf(*BLOCKS, pack=deflated), ferries=True)) == "1-2 4--6"


@pytest.mark.usefixtures("batches")
def test_damaged_blocks_are_read_or_refused(count=200, seed=1):
    """The damage lies inside a sound frame, so that it reaches the decoder."""
    rng, outcomes = random.Random(seed), set()
    for _ in range(count):
        blocks = [bytearray(each) for each in BLOCKS]
        for _ in range(rng.randint(1, 3)):
            data = rng.choice(blocks)
            at = rng.randrange(len(data))
            if rng.random() < 0.8:
                data[at] = rng.choice([0, 1, 2, 127, 128, 255, data[at] ^ 1 << rng.randrange(8)])
            else:
                data[at : at + rng.randint(0, 3)] = rng.choice([b"", b"\xff" * 9, rng.randbytes(2)])
        graph = read_or_refuse(pbf(*map(bytes, blocks)), {"format": "osm", "ferries": True})
        outcomes.add(graph is None)
    assert outcomes == {True, False}


def test_the_index_of_ids(count=200):
    rng = random.Random(1)
    for _ in range(count):
        pool = [-(2**63), 2**63 - 1, *range(-5, 30)]
        pool = rng.sample(pool + [rng.getrandbits(rng.randint(1, 63)) for _ in range(20)], 25)
        ids = sorted(set(pool[: rng.randint(0, 25)]))
        wanted = rng.choices(pool, k=20) + sorted(pool)
        found = find(np.array(ids, np.int64), np.array(wanted, np.int64))
        assert found.tolist() == [ids.index(id) if id in ids else -1 for id in wanted]


def test_numbering_ids_of_any_width(count=300):
    rng = random.Random(2)
    for _ in range(count):
        bits, extremes = rng.randint(1, 63), rng.choice([[], [-(2**63), 2**63 - 1]])
        pool = [rng.getrandbits(bits) - rng.choice([0, 2 ** (bits - 1)]) for _ in range(30)]
        pool += [each ^ 1 for each in pool] + extremes
        lists = [rng.choices(pool, k=rng.choice([0, 1, 40])) for _ in range(rng.randint(0, 4))]
        mentions = [id for ids in lists for id in ids]
        numbers, ids = numbered([np.array(ids, np.int64) for ids in lists])
        assert ids.tolist() == sorted(set(mentions))
        assert ids[numbers].tolist() == mentions


def test_a_block_of_an_unknown_type_is_skipped(reading):
    other = framed(b"Index", b"\xff\xff")
    graph = reading(other + pbf(*BLOCKS) + other)
    assert links(graph) == links(reading(pbf(*BLOCKS)))
    assert "Skipped 2 blocks of an unknown type: 'Index'." in graph.notes


def test_progress_is_shown_and_an_interrupt_stops_the_reading(reading, monkeypatch, request):
    # No real signal is sent, since the process may have been started with SIGINT ignored.
    handler = signal.signal(signal.SIGINT, signal.default_int_handler)
    request.addfinalizer(lambda: signal.signal(signal.SIGINT, handler))
    monkeypatch.setattr(roads, "interruptibly", lambda size, *job: interruptibly(10**9, *job))
    blocks = [block([dense(a, b)]) for a, b in pairwise(range(0, 400, 2))]
    steps, interrupted = [], threading.Event()

    def advance(count):
        steps.append(count)
        if len(steps) == 1:
            _thread.interrupt_main()
        if not interrupted.wait(10):
            interrupted.set()  # The interrupt was lost. Let the reading end, and the test fail.

    @contextmanager
    def display(title, total):
        yield advance if "the nodes" in title and total > 4 else lambda count: None

    before = set(threading.enumerate())
    with shown_by(display), pytest.raises(KeyboardInterrupt):
        reading(pbf(*blocks, BLOCKS[1]))
    interrupted.set()
    for thread in set(threading.enumerate()) - before:
        thread.join(10)
    assert 0 < len(steps) <= cores()


def naive_field(data, field):
    """Return the wire type and bytes of each occurrence, or None for bytes that are no message."""
    number = re.compile(rb"[\x80-\xff]{0,9}[\0-\x7f]")
    found, at = [], 0
    while at < len(data):
        if not (key := number.match(data, at)):
            return None
        (name, kind), start = divmod(value_of(key[0]), 8), key.end()
        if kind in (0, 2) and (first := number.match(data, start)):
            start, at = (start, first.end()) if kind == 0 else (first.end(), first.end())
            at += value_of(first[0]) if kind == 2 else 0
        elif kind in (1, 5):
            at = start + (8 if kind == 1 else 4)
        else:
            return None
        if at > len(data) or name == 0:
            return None
        found += [(kind, data[start:at])] * (name == field)
    return found


def value_of(varint):
    return sum((byte & 127) << 7 * i for i, byte in enumerate(varint)) % 2**64


def test_the_wire_format_on_random_bytes(count=2000):
    rng, n_read = random.Random(1), 0
    pieces = [bytes([byte]) for byte in (0, 1, 2, 3, 8, 8, 9, 10, 10, 13, 16, 18, 127, 128, 255)]
    pieces += [b"\xff" * 8, b"\x0a\x02\x81\x01", b"\x08\x05", b"\x0a\x00", b"\x12\x01\x80"]
    for _ in range(count):
        data = b"".join(rng.choices(pieces, k=rng.randint(0, 5)))
        # An array of its own lets the sanitizers see a read one byte past the end.
        messages = Messages.one(data)._replace(data=np.frombuffer(data, np.uint8).copy())
        found = naive_field(data, 1)
        parts = numbers = None
        if found is not None and all(kind == 2 for kind, _ in found):
            parts = [content for _, content in found]
        whole = rb"(?:[\x80-\xff]{0,9}[\0-\x7f])*"
        if found is not None and all(k in (0, 2) and re.fullmatch(whole, c) for k, c in found):
            joined = b"".join(content for _, content in found)
            numbers = list(map(value_of, re.findall(rb"[\x80-\xff]*[\0-\x7f]", joined)))
            n_read += bool(numbers)
        with pytest.raises(ValueError) if parts is None else nullcontext():
            assert list(map(bytes, messages.strings(1))) == parts
        with pytest.raises(ValueError) if numbers is None else nullcontext():
            assert messages.lists(1)[1].view(np.uint64).tolist() == numbers
    assert n_read > count // 100
