"""What a policy knows of a drop's users at one step. src/cli/bridge/relay.ts is the other side."""

from collections.abc import Iterator, Mapping
from functools import cached_property
from typing import Any, NamedTuple

import numpy
from numpy.typing import NDArray

from ._arrays import Complexes, Integers, Packer, Reals, array_in, matrices_in
from ._engine import Engine, Frame
from ._errors import MimocellError


class Link(NamedTuple):
    """A sector that a user hears."""

    sector: int
    rsrp_dbm: float
    #: For a sector of the user's own cluster, the part of its report that is on that sector's ports.
    channel: Complexes | None = None
    modes: Complexes | None = None


class Drop:
    """What lasts through a drop, and its users' reports, each of which the engine sends only once."""

    def __init__(self, frame: Frame) -> None:
        lasting = frame.head["lasting"]
        self.sizes: dict[str, Any] = lasting["sizes"]
        self.complex_type: str = lasting["complexType"]
        table = array_in(frame.body, lasting["users"])
        #: By each cluster's first sector.
        self.clusters: dict[int, list[int]] = {own[0]: own for own in lasting["clusters"]}
        self.sector, self.beam, self.home_member = table[:, :3].T.astype(numpy.int64)
        self.position = table[:, 3:6]
        sectors, self.link_rsrp_dbm = numpy.hsplit(table[:, 6:], 2)
        self.link_sectors = sectors.astype(numpy.int64)
        nothing = numpy.zeros([self.sizes[axis] for axis in ("subbands", "rx", "tx")], numpy.complex128)
        nothing.flags.writeable = False
        #: By user: its channel and its modes.
        self.reports = [(nothing, nothing)] * self.sizes["users"]

    def take_reports(self, news: Mapping[str, Any], body: bytes) -> None:
        modes = matrices_in(body, news["modes"], self.sizes["rx"])
        channels = matrices_in(body, news["channels"], self.sizes["rx"]) if "channels" in news else modes
        modes.flags.writeable = channels.flags.writeable = False
        for user, channel, own in zip(news["ids"], channels, modes, strict=True):
            self.reports[user] = channel, own


class Question:
    """One frame of the engine, which then waits until it is answered."""

    def __init__(self, engine: Engine, frame: Frame, last: "Question | None") -> None:
        self.head, body = frame
        self.drop: Drop = Drop(frame) if "lasting" in self.head or not last else last.drop
        present = array_in(body, self.head["present"]).T
        self.report_slot = present[0].astype(numpy.int64)
        self.mean_rate, self.queued_bits, self.deadline_slot, self._all_bits = present[1:]
        #: By user: the bits that it received since the question before.
        self.delivered_bits: Reals = self._all_bits - (last._all_bits if last and last.drop is self.drop else 0)
        #: By user: 1 more than the slot of each of its last blocks, with a minus sign for a NACK, or 0.
        self.feedback = array_in(body, self.head["acks"])
        self._engine: Engine | None = engine

    def detail(self, name: str, called: str) -> tuple[Any, bytes]:
        """Asks the engine for what few policies need. `called` is the name that the policy knows it by."""
        if not self._engine:
            raise MimocellError(f"{called} of slot {self.head['slot']} was asked for after that slot was over.")
        self._engine.send({"detail": name})
        head, body = self._engine.receive()
        return head["detail"], body

    @cached_property
    def reports(self) -> list[tuple[Complexes, Complexes]]:
        if self.head.get("step") == "report":
            raise AttributeError("In report, channel and modes belong to the function's input, and not to its user.")
        self.drop.take_reports(*self.detail("reports", "A user's report"))
        return self.drop.reports.copy()

    def reply(self, head: Mapping[str, Any], packer: Packer | None = None) -> None:
        assert self._engine
        self._engine.send(head, packer.parts if packer else ())
        self._engine = None


class User:
    """What a sector knows of one user. The arrays are read-only, and have the shape (sub-band, rx, tx)."""

    __slots__ = ("_question", "id")

    def __init__(self, question: Question, number: int) -> None:
        self._question = question
        #: It stays the same through a drop.
        self.id = number

    def __repr__(self) -> str:
        return f"User(id={self.id}, report_slot={self.report_slot}, mean_rate={self.mean_rate:.4g})"

    @property
    def channel(self) -> Complexes:
        """As reported. It is all zero while the user has no report."""
        return self._question.reports[self.id][0]

    @property
    def modes(self) -> Complexes:
        """In the downlink, a row for each layer, whose squared length is its SINR at full power."""
        return self._question.reports[self.id][1]

    @property
    def report_slot(self) -> int:
        """The slot in which the report was measured, or -1."""
        return int(self._question.report_slot[self.id])

    @property
    def mean_rate(self) -> float:
        """In b/s. It is never 0."""
        return float(self._question.mean_rate[self.id])

    @property
    def queued_bits(self) -> float:
        """It is infinite with full buffers."""
        return float(self._question.queued_bits[self.id])

    @property
    def deadline_slot(self) -> float:
        """That of its oldest packet, or infinity."""
        return float(self._question.deadline_slot[self.id])

    @property
    def acks(self) -> list[bool]:
        """Whether each of its last first attempts got through, oldest first."""
        return [entry > 0 for entry in self._question.feedback[self.id].tolist() if entry]

    @property
    def ack_slots(self) -> list[int]:
        """The slots in which those were sent."""
        return [int(abs(entry)) - 1 for entry in self._question.feedback[self.id].tolist() if entry]

    @property
    def beam(self) -> int:
        return int(self._question.drop.beam[self.id])

    @property
    def position(self) -> Reals:
        """Its x, y and height, in metres."""
        return numpy.asarray(self._question.drop.position[self.id])

    @property
    def links(self) -> list[Link]:
        """Its strongest sector, and then its cluster's others and the strongest of the rest."""
        drop = self._question.drop
        heard = zip(drop.link_sectors[self.id].tolist(), drop.link_rsrp_dbm[self.id].tolist(), strict=True)
        parts = {}
        if self._question.head["step"] != "report":
            axis = 1 if drop.sizes["isUplink"] else 2
            pieces = (numpy.split(whole, drop.sizes["members"], axis) for whole in (self.channel, self.modes))
            parts = dict(zip(drop.clusters[drop.sector[self.id]], zip(*pieces, strict=True), strict=False))
        return [Link(sector, rsrp_dbm, *parts.get(sector, ())) for sector, rsrp_dbm in heard if sector >= 0]


class Users:
    """Some users as one batch. It has the fields of a `User` as arrays, whose first axis is the user."""

    def __init__(self, question: Question, ids: Any) -> None:
        self._question = question
        self.id: Integers = numpy.asarray(ids, numpy.int64)
        drop = question.drop
        self.sector: Integers = drop.sector[self.id]
        self.beam: Integers = drop.beam[self.id]
        self.position: Reals = drop.position[self.id]
        #: Past a user's last link they are -1, and minus infinity.
        self.link_sectors: Integers = drop.link_sectors[self.id]
        self.link_rsrp_dbm: Reals = drop.link_rsrp_dbm[self.id]
        self.report_slot: Integers = question.report_slot[self.id]
        self.mean_rate: Reals = question.mean_rate[self.id]
        self.queued_bits: Reals = question.queued_bits[self.id]
        self.deadline_slot: Reals = question.deadline_slot[self.id]
        #: 1 for an ACK and -1 for a NACK, with the newest last. Where there is none it is 0, and its slot is -1.
        self.acks: NDArray[numpy.int8] = numpy.sign(question.feedback[self.id]).astype(numpy.int8)
        self.ack_slots: Integers = numpy.abs(question.feedback[self.id]).astype(numpy.int64) - 1

    def __len__(self) -> int:
        return len(self.id)

    def __getitem__(self, place: int) -> User:
        return User(self._question, int(self.id[place]))

    def __iter__(self) -> Iterator[User]:
        return (User(self._question, number) for number in self.id.tolist())

    @cached_property
    def channel(self) -> Complexes:
        return numpy.array([user.channel for user in self])

    @cached_property
    def modes(self) -> Complexes:
        return numpy.array([user.modes for user in self])
