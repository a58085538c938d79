"""Fields of result records that are computed when they are first read."""

from collections.abc import Callable
from typing import Any, TypeVar

from twinless._algorithms.contingency.recount import Recounter
from twinless._graph import Label
from twinless._graph.arrays import Numbers
from twinless._threads import cached_property

Record = TypeVar("Record")


class StandIn:
    """Stands in for lazy fields of one record. Each is the property of the same name."""


class Pending(StandIn):
    """The fields that take a recount."""

    def __init__(
        self,
        recounter: Recounter,
        vertices: Numbers,
        edges: Numbers,
        stranded: Numbers | None = None,
    ) -> None:
        self._recounter, self._failed, self._stranded = recounter, (vertices, edges), stranded

    def fields(self) -> dict[str, Any]:
        """Return the arguments for the two fields that every record has."""
        return {"only_outside": self, "only_outside_vertices": self}

    @property
    def stranded_vertices(self) -> list[Label]:
        return self._recounter.question.graph.labels.at(self._recounter.stranded(*self._failed))

    @property
    def only_outside(self) -> float:
        return self._recounter.question.weights.of(self._only_outside)

    @property
    def only_outside_vertices(self) -> list[Label]:
        return self._recounter.question.graph.labels.at(self._only_outside)

    @cached_property
    def _only_outside(self) -> Numbers:
        return self._recounter.only_outside(*self._failed, self._stranded)


def lazy(*names: str) -> Callable[[type[Record]], type[Record]]:
    """Let these fields of a dataclass be given as a `StandIn`. They stay fields in all else."""

    def decorate(cls: type[Record]) -> type[Record]:
        for name in names:
            setattr(cls, name, _LazyField(name))
        return cls

    return decorate


class _LazyField:
    def __init__(self, name: str) -> None:
        self._name = name

    def __get__(self, record: Any, cls: type | None = None) -> Any:
        if record is None:
            return self
        if isinstance(value := vars(record)[self._name], StandIn):
            value = vars(record)[self._name] = getattr(value, self._name)
        return value

    def __set__(self, record: Any, value: Any) -> None:
        vars(record)[self._name] = value
