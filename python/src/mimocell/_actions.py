"""The kinds of action of `mimocell.gym.Env`. Each turns whatever an agent gives into a valid answer."""

from collections.abc import Mapping
from typing import Any

import numpy
from gymnasium import spaces
from numpy.typing import NDArray

from ._arrays import Complexes, Reals
from ._steps import Blocks, Candidates, Slot
from ._users import Question

Sizes = Mapping[str, Any]

#: The bounds of an observation's levels in dB and dBm.
LEAST_DB, MOST_DB = -200, 200


def box(low: float, high: float, *shape: int) -> spaces.Box:
    return spaces.Box(low, high, shape, numpy.float32)


def by_id(question: Question, values: Any) -> NDArray[Any]:
    """From a value for each user that a step is about, to one for every user."""
    spread = numpy.zeros(question.drop.sizes["users"])
    spread[question.head["ids"]] = values
    return spread


class Action:
    #: The step of a policy that it takes.
    step: str

    def __init__(self, sizes: Sizes) -> None:
        self.sizes = sizes

    def space(self) -> spaces.Space[Any]:
        raise NotImplementedError

    def observed_spaces(self) -> dict[str, spaces.Space[Any]]:
        """Those beside what every environment shows."""
        raise NotImplementedError

    def observe(self, question: Question) -> dict[str, Any]:
        """The values of those, and the "mask" of the users whose actions count."""
        raise NotImplementedError

    def answer(self, batch: Any, question: Question, action: Reals) -> Any:
        raise NotImplementedError


class Weights(Action):
    step = "weigh"

    def space(self) -> spaces.Box:
        return box(0, 1, self.sizes["users"])

    def observed_spaces(self) -> dict[str, spaces.Space[Any]]:
        return {"built_in": self.space()}

    def observe(self, question: Question) -> dict[str, Any]:
        weights = by_id(question, Candidates(question).built_in())
        greatest = numpy.zeros(self.sizes["sectors"])
        numpy.maximum.at(greatest, question.drop.sector, weights)
        shares = numpy.divide(weights, greatest[question.drop.sector], out=weights.copy(), where=weights > 0)
        return {"mask": weights > 0, "built_in": shares}

    def answer(self, batch: Candidates, question: Question, action: Reals) -> Reals:
        return numpy.maximum(action[batch.users.id], 0)


class Mcs(Action):
    step = "adapt"

    def space(self) -> spaces.MultiDiscrete:
        return spaces.MultiDiscrete([self.sizes["mcsCount"]] * self.sizes["users"])

    def observed_spaces(self) -> dict[str, spaces.Space[Any]]:
        return {"built_in": self.space(), "expected_sinr_db": box(LEAST_DB, MOST_DB, self.sizes["users"])}

    def observe(self, question: Question) -> dict[str, Any]:
        blocks = Blocks(question)
        known = {"mask": 1, "built_in": blocks.built_in(), "expected_sinr_db": blocks.expected_sinr_db}
        return {name: by_id(question, values) for name, values in known.items()}

    def answer(self, batch: Blocks, question: Question, action: Reals) -> Reals:
        return numpy.clip(numpy.rint(action[batch.users.id]), 0, self.sizes["mcsCount"] - 1)


def _within_limits(precoders: Complexes, beams: NDArray[Any], most_layers: int, members: int) -> Complexes:
    """Keeps the strongest beam and layers of a cluster's (user, sub-band, tx, layer), within each sector's power."""
    powers = numpy.square(numpy.abs(precoders)).sum(axis=2)
    powers[beams != numpy.bincount(beams, powers.sum(axis=(1, 2))).argmax()] = 0
    by_subband = powers.transpose(1, 0, 2).reshape(powers.shape[1], -1)
    numpy.put_along_axis(by_subband, numpy.argsort(-by_subband, kind="stable")[:, most_layers:], 0, axis=1)
    kept = precoders * (by_subband > 0).reshape(len(by_subband), len(powers), 1, -1).transpose(1, 0, 2, 3)
    loads = numpy.square(numpy.abs(kept)).sum(axis=(0, 3)).reshape(len(by_subband), members, -1).sum(axis=2)
    return numpy.asarray(kept / numpy.sqrt(numpy.maximum(loads.max(axis=1), 1))[:, None, None])


class Precoders(Action):
    """The last axis of its arrays has the real and the imaginary part."""

    step = "decide"

    def space(self) -> spaces.Box:
        subbands = [] if self.sizes["isUplink"] else [self.sizes["subbands"]]
        return box(-1, 1, self.sizes["users"], *subbands, self.sizes["tx"], self.sizes["maxRank"], 2)

    def observed_spaces(self) -> dict[str, spaces.Space[Any]]:
        most = 10 ** (MOST_DB / 20)
        return {"modes": box(-most, most, *(self.sizes[axis] for axis in ("users", "subbands", "rx", "tx")), 2)}

    def observe(self, question: Question) -> dict[str, Any]:
        modes = numpy.array([own for _, own in question.reports])
        is_ready = numpy.isin(numpy.arange(len(modes)), question.head["ready"])
        return {"mask": is_ready, "modes": numpy.stack([modes.real, modes.imag], axis=-1)}

    def answer(self, batch: Slot, question: Question, action: Reals) -> Any:
        precoders = action[..., 0] + 1j * action[..., 1]
        if self.sizes["isUplink"]:
            # The built-in scheduler shares out the PRBs, and so decides how many layers fit on them.
            grants = batch.built_in()
            for grant in grants:
                own = precoders[grant["user"], :, : grant["precoder"].shape[1]]
                grant["precoder"] = own / max(float(numpy.linalg.norm(own)), 1)
            return grants
        members = self.sizes["members"]
        if self.sizes["servesOwnUsers"]:
            port_members = numpy.arange(members).repeat(self.sizes["tx"] // members)
            precoders *= (port_members == question.drop.home_member[:, None])[:, None, :, None]
        ready = numpy.array(question.head["ready"], numpy.int64)
        sectors = question.drop.sector[ready]
        for sector in numpy.unique(sectors):
            users = ready[sectors == sector]
            precoders[users] = _within_limits(
                precoders[users], question.drop.beam[users], self.sizes["maxLayers"], members
            )
        return {user: precoders[user] for user in ready.tolist()}


ACTIONS: dict[str, type[Action]] = {"weights": Weights, "mcs": Mcs, "precoders": Precoders}
