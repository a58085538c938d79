from typing import Any, TypeAlias

from numpy.typing import NDArray

# In a kernel an element is a C number, which mixes freely with Python's: hence Any.
Index: TypeAlias = int
Indices: TypeAlias = NDArray[Any]
ReadIndices: TypeAlias = NDArray[Any]
Shorts: TypeAlias = NDArray[Any]
Longs: TypeAlias = NDArray[Any]
ReadLongs: TypeAlias = NDArray[Any]
Flags: TypeAlias = NDArray[Any]
ReadFlags: TypeAlias = NDArray[Any]
Weights: TypeAlias = NDArray[Any]
ReadWeights: TypeAlias = NDArray[Any]

NONE: int

def empty(size: int) -> Indices: ...
def room(size: int) -> Indices: ...
def filled(size: int, value: int) -> Indices: ...
def identity(size: int) -> Indices: ...
def flags(size: int) -> Flags: ...
def prefetch(element: int) -> None: ...
