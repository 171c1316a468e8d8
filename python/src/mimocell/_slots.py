"""What a policy sees in a slot, and what it sends. src/cli/bridge/relay.ts is the other side."""

import functools
import math
import operator
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy
from numpy.typing import ArrayLike, NDArray

from ._engine import Engine, Frame
from ._errors import MimocellError

Complexes = NDArray[numpy.complex128]

#: For each sub-band, the (user's id, row of its `modes`) of each layer.
Schedule = list[list[tuple[int, int]]]

#: The numbers in each user's row of a slot's frame.
ROW_LENGTH = 8


class User(NamedTuple):
    """What a sector knows of one user. The arrays are read-only, and have the shape (sub-band, rx, tx)."""

    id: int
    #: As reported. It is all zero while the user has no report.
    channel: Complexes
    #: A row for each layer, whose squared length is its SINR at full power.
    modes: Complexes
    #: The slot in which the report was measured, or -1.
    report_slot: int
    #: In b/s. It is never 0.
    mean_rate: float
    #: It is infinite with full buffers.
    queued_bits: float
    beam: int


@dataclass(frozen=True, slots=True)
class Sector:
    """What one sector knows in one slot."""

    drop: int
    slot: int
    sector: int
    users: list[User]
    max_layers: int
    #: Gives the layers that the built-in scheduler would send.
    schedule: Callable[[], Schedule] = field(repr=False)


@dataclass(frozen=True, slots=True)
class Slot:
    """One slot of the whole network. Sectors without users are left out."""

    drop: int
    slot: int
    sectors: list[Sector]
    #: By user's id, the bits that were received correctly since the step before. No sector knows this yet.
    delivered_bits: NDArray[numpy.float64]


#: A precoder of the shape (sub-band, tx, layer) for each served user's id, or a list of {"user": …, "precoder": …}.
Grants = Mapping[int, ArrayLike] | Sequence[Mapping[str, Any]]

Policy = Callable[[Sector], Grants]


def read_grants(grants: Grants) -> list[tuple[int, Complexes]]:
    """Copies the precoders, so that a policy may use one array again. The engine checks their shapes and powers."""
    if isinstance(grants, Mapping):
        pairs = list(grants.items())
    elif isinstance(grants, Sequence) and all(isinstance(own, Mapping) for own in grants):
        unknown = [name for own in grants for name in own if name not in ("user", "precoder")]
        if unknown:
            raise TypeError(f"A grant has the unknown field {unknown[0]!r}. A grant has only user and precoder.")
        pairs = [(own["user"], own["precoder"]) for own in grants]
    else:
        raise TypeError("Grants must be a dict from a user's id to its precoder. To send nothing, use {}.")
    return [(operator.index(user), numpy.array(precoder, numpy.complex128, order="C")) for user, precoder in pairs]


class Relay:
    """Turns the engine's frames into slots. The engine sends each report only once, so this keeps them."""

    def __init__(self, engine: Engine) -> None:
        self._engine = engine
        self._reports: dict[int, tuple[Complexes, Complexes]] = {}
        self._delivered_bits = numpy.zeros(0)
        self._waiting: Frame | None = None
        self._schedules: list[Any] = []

    def slot_of(self, frame: Frame) -> Slot:
        head, body = frame
        rows = numpy.frombuffer(body, numpy.float64, head["users"] * ROW_LENGTH).reshape(-1, ROW_LENGTH)
        entries = numpy.frombuffer(memoryview(body)[rows.nbytes :], numpy.complex128)
        parts = 2 if head["hasModes"] else 1
        new_reports = iter(entries.reshape(entries.size // (parts * math.prod(head["shape"])), parts, *head["shape"]))
        by_sector: dict[int, list[User]] = {}
        delivered_bits = numpy.zeros(head["users"])
        for sector, number, report_slot, mean_rate, queued_bits, beam, bits, is_new in rows.tolist():
            user = int(number)
            if is_new:
                report = next(new_reports)
                self._reports[user] = report[0], report[-1]
            known = User(user, *self._reports[user], int(report_slot), mean_rate, queued_bits, int(beam))
            by_sector.setdefault(int(sector), []).append(known)
            delivered_bits[user] = bits
        new_bits = delivered_bits - (0 if head["isFirst"] else self._delivered_bits)
        self._waiting, self._schedules, self._delivered_bits = frame, [], delivered_bits
        sectors = [
            Sector(
                head["drop"],
                head["slot"],
                sector,
                users,
                head["maxLayers"],
                functools.partial(self._schedule, frame, at),
            )
            for at, (sector, users) in enumerate(by_sector.items())
        ]
        return Slot(head["drop"], head["slot"], sectors, new_bits)

    def _schedule(self, frame: Frame, place: int) -> Schedule:
        if frame is not self._waiting:
            raise MimocellError(f"schedule() of slot {frame.head['slot']} was called after that slot was over.")
        if not self._schedules:
            self._engine.send({})
            self._schedules = self._engine.receive().head["sectors"]
        return [[(layer["user"], layer["mode"]) for layer in layers] for layers in self._schedules[place]]

    def send(self, grants: list[tuple[int, int, Complexes]]) -> None:
        """Ends the slot, with each grant's sector, user and precoder."""
        self._waiting = None
        listed = [(sector, user, precoder.shape) for sector, user, precoder in grants]
        self._engine.send({"grants": listed}, (precoder.tobytes() for _, _, precoder in grants))
