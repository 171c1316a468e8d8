"""Arrays in a frame, whose head says where each one is in its body. src/cli/bridge/arrays.ts is the other side."""

import math
from collections.abc import Mapping
from typing import Any

import numpy
from numpy.typing import ArrayLike, NDArray

Complexes = NDArray[numpy.complex128]
Reals = NDArray[numpy.float64]
Integers = NDArray[numpy.int64]


def array_in(body: bytes, placed: Mapping[str, Any]) -> NDArray[Any]:
    """It is read-only."""
    return numpy.frombuffer(body, placed["type"], math.prod(placed["shape"]), placed["at"]).reshape(placed["shape"])


def matrices_in(body: bytes, placed: Mapping[str, Any], rows: int) -> Complexes:
    """Of the shape (user, band, rx, tx), with the rows of zeros that the engine left out."""
    sent = array_in(body, placed)
    users, bands, sent_rows, columns = sent.shape
    matrices = numpy.zeros((users, bands, rows, columns), numpy.complex128)
    matrices[:, :, :sent_rows] = sent
    return matrices


def plain_numbers(values: ArrayLike) -> Any:
    """JSON has no NaN and no infinity, so those go as text, for the engine to refuse by name."""
    array = numpy.asarray(values, numpy.float64)
    if numpy.isfinite(array).all():
        return array.tolist()
    return numpy.where(numpy.isfinite(array), array.astype(object), array.astype(str)).tolist()


class Packer:
    """Collects the arrays of one body. It copies each at once, so that a policy may use one array again."""

    def __init__(self) -> None:
        self.parts: list[bytes] = []
        self._bytes = 0

    def add(self, values: ArrayLike, dtype: str = "complex128") -> dict[str, Any]:
        # The engine refuses what has become infinite.
        with numpy.errstate(over="ignore"):
            array = numpy.asarray(values, dtype)
        placed = {"type": dtype, "shape": array.shape, "at": self._bytes}
        self.parts.append(array.tobytes())
        self._bytes += array.nbytes
        return placed
