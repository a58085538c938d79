"""The container of a PBF file: a header, then blocks that are compressed one by one.

Field numbers and limits are those of ``fileformat.proto`` and ``osmformat.proto``, as described at
https://wiki.openstreetmap.org/wiki/PBF_Format. Damage raises ValueError.
"""

import lzma
import re
from typing import IO, Any

from twinless._graph.columns import offsets
from twinless._inputs.osm.elements import Box, Kind, checked_box
from twinless._inputs.osm.pbf_block import PbfBlock
from twinless._inputs.osm.protobuf import Messages
from twinless._inputs.source import Source
from twinless._wording import counted, listed, quoted

try:
    from zlib_ng import zlib_ng as zlib  # It takes little more than half the time.
except ImportError:  # It is installed only on the platforms that it has wheels for.
    import zlib  # type: ignore[no-redef]

_MAX_HEADER, _MAX_BLOCK = 64 << 10, 32 << 20
_FEATURES = {b"OsmSchema-V0.6", b"DenseNodes", b"HistoricalInformation", b"LocationsOnWays"}
_BLOCK_TYPE = re.compile(rb"[ -~]+")
_RAW, _ZLIB, _LZMA, _LZ4, _ZSTD = 1, 3, 4, 6, 7
_BATCH_BLOCKS, _BATCH_BYTES = 16, 1 << 18  # A batch ends once it has reached either.
_MIN_BATCHES = 16  # so that a small file keeps all cores busy too

Span = tuple[int, int]  # the offset and the size of a block


class PbfBlocks:
    """Knows where the blocks are, and reads a batch of them when asked. Threads may share it.

    A block of nodes takes so little time that threads would mostly wait for the interpreter. So
    neighbouring blocks are decoded together, and count as one.
    """

    def __init__(self, source: Source) -> None:
        self._source, self._content = source, source.kept()
        self._unpacked = 0  # the bytes of all blocks seen so far
        with self._content.open() as file:
            spans = _spans(file, self._content.size)
        types = [kind for kind, _ in spans]
        if b"OSMHeader" not in types[: (*types, b"OSMData").index(b"OSMData")]:
            raise ValueError("there is no header block (OSMHeader) before the data")
        # The format asks readers to skip these. The note shows it if the type is merely damaged.
        if others := [kind for kind in types if kind not in (b"OSMHeader", b"OSMData")]:
            skipped, names = counted(len(others), "block"), listed(dict.fromkeys(others), 5)
            source.notes.append(f"Skipped {skipped} of an unknown type: {names}.")
        self._batches = _batches([span for kind, span in spans if kind == b"OSMData"])
        self._seen = [False] * len(self._batches)
        self.kinds: list[set[Kind] | None] = [None] * len(self._batches)
        # Files that were joined end to end have several headers.
        boxes = {_box(self._read([span], True)) for kind, span in spans if kind == b"OSMHeader"}
        self.box = boxes.pop() if len(boxes) == 1 else None

    def load(self, number: int) -> PbfBlock:
        is_new, self._seen[number] = not self._seen[number], True
        return PbfBlock(self._read(self._batches[number], is_new))

    def _read(self, spans: list[Span], is_new: bool) -> Messages:
        blobs = []
        with self._content.open() as file:
            for offset, size in spans:
                file.seek(offset)
                blobs.append(file.read(size))
        blocks = [self._opened(Messages.one(blob), is_new) for blob in blobs]
        first = offsets(list(map(len, blocks)))
        return Messages(b"".join(blocks), first[:-1], first[1:])

    def _opened(self, blob: Messages, is_new: bool) -> bytes:
        for packing in (_ZLIB, _RAW, _ZSTD, _LZ4, _LZMA):
            if (packed := blob.parts(packing)).size:
                break
        else:
            raise ValueError("a block is empty, or compressed in an unknown way")
        data = memoryview(blob.data)[packed.start[-1] : packed.stop[-1]]
        size = len(data) if packing == _RAW else blob.number(2)
        _check_size(size, _MAX_BLOCK)
        if is_new:
            self._unpacked += size
            self._source.check_bytes(self._unpacked)
        return bytes(data) if packing == _RAW else _unpacked(data, packing, size)


def _batches(spans: list[Span]) -> list[list[Span]]:
    most = min(_BATCH_BYTES, sum(size for _, size in spans) // _MIN_BATCHES)
    batches: list[list[Span]] = []
    for offset, size in spans:
        if not batches or len(batches[-1]) == _BATCH_BLOCKS or offset - batches[-1][0][0] > most:
            batches.append([])
        batches[-1].append((offset, size))
    return batches


def _spans(file: IO[bytes], file_size: int) -> list[tuple[bytes, Span]]:
    """Return the type, the offset and the size of each block."""
    spans, at = [], 0
    while at < file_size:
        file.seek(at)
        header_size = int.from_bytes(file.read(4))
        _check_size(header_size, _MAX_HEADER)
        at += 4 + header_size
        if at > file_size:
            raise ValueError("the file ends within a block")
        header = Messages.one(file.read(header_size))
        size, kind = header.number(3), b"".join(header.strings(1))
        _check_size(size, _MAX_BLOCK)
        if not _BLOCK_TYPE.fullmatch(kind):
            raise ValueError(f"a block has the garbled type {quoted(kind)}")
        spans.append((kind, (at, size)))
        at += size
    if at > file_size:
        raise ValueError("the file ends within a block")
    return spans


def _check_size(size: int, limit: int) -> None:
    if not 0 <= size <= limit:
        raise ValueError(f"a block claims {size:,} bytes, and the format allows {limit:,}")


def _unpacked(data: memoryview, packing: int, size: int) -> bytes:
    """Return exactly ``size`` bytes, and never take memory for more."""
    try:
        if packing in (_ZLIB, _LZMA):
            stream: Any = (
                zlib.decompressobj()
                if packing == _ZLIB
                else lzma.LZMADecompressor(memlimit=4 * _MAX_BLOCK)
            )
            block: bytes = stream.decompress(data, size + 1)
            is_whole = stream.eof
        else:
            import pyarrow as pa

            codec = pa.Codec("lz4_raw" if packing == _LZ4 else "zstd")
            block, is_whole = codec.decompress(data, size, asbytes=True), True
            if packing == _LZ4:
                is_whole = not _fits(codec, data, size - 1)
    except (zlib.error, lzma.LZMAError, OSError):  # type: ignore[misc]
        raise ValueError("a block cannot be decompressed") from None
    if not is_whole or len(block) != size:
        raise ValueError("a block is not of the size that it claims")
    return block


def _fits(codec: Any, data: memoryview, size: int) -> bool:
    """Arrow does not tell how much LZ4 gave, and would leave the rest of its buffer as it was."""
    try:
        codec.decompress(data, max(size, 0))
    except OSError:
        return False
    return True


def _box(header: Messages) -> Box | None:
    """Return the box that a header declares, and refuse a file that needs more than we know."""
    for feature in header.strings(4):
        if feature not in _FEATURES:
            raise ValueError(f"the file needs the unknown feature {quoted(feature)}")
    if not (box := header.parts(1)).size:
        return None
    west, east, north, south = (box.number(side, 0, zigzag=True) / 1e9 for side in (1, 2, 3, 4))
    return checked_box(west, south, east, north)
