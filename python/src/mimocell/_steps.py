"""What each step of a policy is given, and how its answer is read. src/cli/bridge/batches.ts is the other side."""

import itertools
import operator
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property, partial
from typing import Any

import numpy
from numpy.typing import ArrayLike

from ._arrays import Complexes, Integers, Packer, Reals, array_in, matrices_in, plain_numbers
from ._users import Question, User, Users

#: For each sub-band, the (user's id, row of its `modes`) of each layer.
Schedule = list[list[tuple[int, int]]]

#: A precoder for each served user's id, or a list of {"user": …, "precoder": …}, which may add other fields.
Grants = Mapping[int, Any] | Sequence[Mapping[str, Any]]

GRANT_FIELDS = ("user", "precoder", "prbs", "sectors", "mcs")


@dataclass(frozen=True, slots=True)
class Moment:
    drop: int
    slot: int
    sector: int


@dataclass(frozen=True, slots=True)
class Measurement(Moment):
    """What `report` is given for one user. The arrays have the shape (band, rx, tx)."""

    user: User
    _batch: "Measurements" = field(repr=False)
    _place: int = field(repr=False)

    @property
    def channel(self) -> Complexes:
        """The true channel of this slot, over the noise."""
        return numpy.asarray(self._batch.channel[self._place])

    @property
    def modes(self) -> Complexes:
        """With no error."""
        return numpy.asarray(self._batch.modes[self._place])

    def built_in(self) -> dict[str, Any]:
        """The "modes" and "bits" of `nr.csi`."""
        return {name: values[self._place] for name, values in self._batch.built_in().items()}


@dataclass(frozen=True, slots=True)
class Sector(Moment):
    """What `weigh` and `decide` are given for one sector."""

    users: list[User]
    #: Those of the cluster that it decides for, in the order of their ports.
    sectors: list[int]
    max_layers: int
    #: The first of the carrier's PRBs that carry data, and how many do.
    prbs: tuple[int, int]
    #: Gives the built-in rule's answer: its weights, or its grants.
    built_in: Callable[[], Any] = field(repr=False)
    #: In `decide`, gives the layers that the built-in scheduler would send.
    schedule: Callable[[], Schedule] = field(repr=False)


@dataclass(frozen=True, slots=True)
class Block(Moment):
    """What `adapt` is given for one new transport block."""

    user: User
    #: By the report, without the outer loop's offset.
    expected_sinr_db: float
    built_in: Callable[[], int] = field(repr=False)


class Batch:
    """One step for all the users of a slot that it is about."""

    def __init__(self, question: Question) -> None:
        self._question = question
        self.drop: int = question.head["drop"]
        self.slot: int = question.head["slot"]
        self.users = Users(question, question.head["ids"])

    def _moments(self) -> list[tuple[int, int, int, User]]:
        return [(self.drop, self.slot, *own) for own in zip(self.users.sector.tolist(), self.users, strict=True)]

    def items(self) -> Sequence[Moment]:
        """What a function that takes no batch is given, one at a time."""
        raise NotImplementedError

    def read_one(self, item: Any, answer: Any, packer: Packer) -> list[Any]:
        """The entries that the answer for one item adds to the engine's list."""
        raise NotImplementedError

    def read_all(self, answer: Any, packer: Packer) -> list[Any]:
        return _one_for_each(answer, len(self.users))


def _one_for_each(answer: ArrayLike, users: int) -> list[Any]:
    if answer is None or numpy.shape(answer) != (users,):
        shape = numpy.shape(answer)
        given = "nothing" if answer is None else f"the shape {shape}" if shape else f"one {type(answer).__name__}"
        raise ValueError(f"It returned {given}. It must return a number for each of its {users} users, in a list.")
    return list(plain_numbers(answer))


def _modes_and_bits(report: Any) -> tuple[Any, Any]:
    if isinstance(report, Mapping) and set(report) == {"modes", "bits"}:
        return report["modes"], report["bits"]
    if isinstance(report, tuple) and len(report) == 2:
        return report
    raise TypeError('A report must be a dict of "modes" and "bits", or a pair of those.')


class Measurements(Batch):
    """What a batched `report` is given. The arrays have the shape (user, band, rx, tx)."""

    def _matrices(self, name: str, called: str) -> Complexes:
        placed, body = self._question.detail(name, called)
        return matrices_in(body, placed, self._question.drop.sizes["rx"])

    @cached_property
    def channel(self) -> Complexes:
        return self._matrices("channel", "channel")

    @cached_property
    def modes(self) -> Complexes:
        return self._matrices("modes", "modes")

    @cached_property
    def _built_in(self) -> dict[str, Any]:
        return {"modes": self._matrices("builtIn", "built_in()"), "bits": numpy.array(self._question.head["bits"])}

    def built_in(self) -> dict[str, Any]:
        """The "modes" and "bits" of `nr.csi`."""
        return self._built_in.copy()

    def items(self) -> list[Measurement]:
        return [Measurement(*moment, self, place) for place, moment in enumerate(self._moments())]

    def _entry(self, modes: Any, bits: Any, packer: Packer) -> dict[str, Any]:
        drop = self._question.drop
        if numpy.ndim(modes) == 3 and not drop.sizes["isUplink"]:
            modes = numpy.asarray(modes)[:, : drop.sizes["maxRank"]]
        return {"modes": packer.add(modes, drop.complex_type), "bits": bits}

    def read_one(self, item: Measurement, answer: Any, packer: Packer) -> list[Any]:
        modes, bits = _modes_and_bits(answer)
        return [self._entry(modes, plain_numbers(bits), packer)]

    def read_all(self, answer: Any, packer: Packer) -> list[Any]:
        modes, bits = _modes_and_bits(answer)
        users = len(self.users)
        if len(modes) != users:
            raise ValueError(f"It returned the modes of {len(modes)} users, and the batch has {users}.")
        sizes = _one_for_each(numpy.full(users, bits) if numpy.ndim(bits) == 0 else bits, users)
        return [self._entry(own, size, packer) for own, size in zip(modes, sizes, strict=True)]


class _BySector(Batch):
    def _built_in_of(self, place: int) -> Any:
        raise NotImplementedError

    def _schedule_of(self, place: int) -> Schedule:
        raise TypeError("schedule() belongs to decide. In weigh, built_in() gives the scheduler's weights.")

    @cached_property
    def sectors(self) -> list[Sector]:
        """Those without users are left out."""
        sizes = self._question.drop.sizes
        return [
            Sector(
                *(self.drop, self.slot, sector, [moment[-1] for moment in moments]),
                *(self._question.drop.clusters[sector], sizes["maxLayers"], tuple(sizes["prbs"])),
                built_in=partial(self._built_in_of, place),
                schedule=partial(self._schedule_of, place),
            )
            for place, (sector, moments) in enumerate(itertools.groupby(self._moments(), operator.itemgetter(2)))
        ]

    def items(self) -> list[Sector]:
        return self.sectors


class Candidates(_BySector):
    """What a batched `weigh` is given."""

    @cached_property
    def _weights(self) -> Reals:
        return numpy.array(self._question.detail("builtIn", "built_in()")[0], numpy.float64)

    def built_in(self) -> Reals:
        """The weights of `nr.scheduler`."""
        return self._weights.copy()

    def _built_in_of(self, place: int) -> Reals:
        weights: Reals = self._weights[self.users.sector == self.sectors[place].sector]
        return weights

    def read_one(self, item: Sector, answer: Any, packer: Packer) -> list[Any]:
        return _one_for_each(answer, len(item.users))


def _read_grants(grants: Grants, packer: Packer) -> list[dict[str, Any]]:
    """The engine checks the precoders' shapes and powers."""
    if isinstance(grants, Mapping):
        grants = [
            {"user": user, **(own if isinstance(own, Mapping) else {"precoder": own})} for user, own in grants.items()
        ]
    if not isinstance(grants, Sequence) or not all(isinstance(own, Mapping) for own in grants):
        raise TypeError("Grants must be a dict from a user's id to its precoder. To send nothing, use {}.")
    unknown = [name for own in grants for name in own if name not in GRANT_FIELDS]
    if unknown:
        raise TypeError(f"A grant has the unknown field {unknown[0]!r}. Its fields are {', '.join(GRANT_FIELDS)}.")
    return [
        {name: plain_numbers(own[name]) for name in GRANT_FIELDS[2:] if own.get(name) is not None}
        | {"user": operator.index(own["user"]), "precoder": packer.add(own["precoder"])}
        for own in grants
    ]


class Slot(_BySector):
    """One slot of the whole network, which a batched `decide` and a `Stepper` are given."""

    def __init__(self, question: Question) -> None:
        super().__init__(question)
        #: By user's id, the bits that were received correctly since the step before. No sector knows this yet.
        self.delivered_bits = question.delivered_bits
        # A learner keeps its slots, and reads their users' channels later.
        self._reports = question.reports

    @cached_property
    def _schedules(self) -> Any:
        return self._question.detail("schedule", "schedule()")[0]

    def _schedule_of(self, place: int) -> Schedule:
        return [[(layer["user"], layer["mode"]) for layer in layers] for layers in self._schedules[place]]

    @cached_property
    def _grants(self) -> tuple[Any, bytes]:
        return self._question.detail("builtIn", "built_in()")

    def _built_in_of(self, place: int) -> list[dict[str, Any]]:
        by_sector, body = self._grants
        return [grant | {"precoder": array_in(body, grant["precoder"]).copy()} for grant in by_sector[place]]

    def built_in(self) -> list[dict[str, Any]]:
        """The grants of the built-in scheduler and precoder."""
        return [grant for sector in self.sectors for grant in sector.built_in()]

    def read_one(self, item: Sector, answer: Any, packer: Packer) -> list[Any]:
        return [_read_grants(answer, packer)]

    def read_all(self, answer: Any, packer: Packer) -> list[Any]:
        """It also takes one array of the downlink's precoders, whose first axis is the batch's users."""
        if isinstance(answer, numpy.ndarray):
            answer = dict(zip(self.users.id.tolist(), answer, strict=True))
        sectors = self._question.drop.sector.tolist()
        by_sector: dict[int, list[Any]] = {sector: [] for sector in self.users.sector.tolist()}
        for grant in _read_grants(answer, packer):
            if not 0 <= grant["user"] < len(sectors):
                raise ValueError(f"There is no user {grant['user']}. The ids are from 0 to {len(sectors) - 1}.")
            by_sector[sectors[grant["user"]]].append(grant)
        return list(by_sector.values())


class Blocks(Batch):
    """What a batched `adapt` is given. Its users are those who are sent a new block."""

    def __init__(self, question: Question) -> None:
        super().__init__(question)
        #: By the report, without the outer loop's offset.
        self.expected_sinr_db: Reals = numpy.array(question.head["sinrsDb"], numpy.float64)

    def built_in(self) -> Integers:
        """The MCSs of the built-in link adaptation."""
        return numpy.array(self._question.head["builtIn"], numpy.int64)

    def items(self) -> list[Block]:
        head = self._question.head
        blocks = zip(self._moments(), head["sinrsDb"], head["builtIn"], strict=True)
        return [Block(*moment, sinr_db, partial(int, mcs)) for moment, sinr_db, mcs in blocks]

    def read_one(self, item: Block, answer: Any, packer: Packer) -> list[Any]:
        return [None if answer is None else plain_numbers(answer)]


#: In the order in which a slot takes them.
BATCHES: dict[str, type[Batch]] = {"report": Measurements, "weigh": Candidates, "decide": Slot, "adapt": Blocks}
