"""A system-level drop as a Gymnasium environment. src/cli/bridge/episodes.ts is the other side."""

from typing import Any

import numpy
from numpy.typing import ArrayLike, NDArray

try:
    import gymnasium
except ModuleNotFoundError as error:
    raise ModuleNotFoundError("mimocell.gym needs Gymnasium: pip install gymnasium", name="gymnasium") from error

from ._actions import ACTIONS, LEAST_DB, MOST_DB, box
from ._arrays import Packer
from ._engine import Engine
from ._errors import InputError, MimocellError
from ._runs import Scenario
from ._steps import BATCHES
from ._users import Question, Users

__all__ = ["Env"]

Observation = dict[str, NDArray[Any]]

#: It stands for infinity, such as a full buffer's Mbit or the slots to a deadline that never comes.
MOST_SHOWN = 1e6


class Env(gymnasium.Env[Observation, Any]):
    """One agent acts for all sectors. An episode is a drop's counted slots, and a step is a slot that carries data.

    Every array has a row for each user, and "mask" marks those whose actions count in this slot. The reward is the
    megabits that the network delivered in the step, and `info["delivered_bits"]` has each user's bits.

    >>> env = Env({"network": {"sites": 1}, "nr": {"slots": 100}}, action="mcs")
    >>> observation, info = env.reset(seed=1)
    >>> observation, reward, terminated, truncated, info = env.step(observation["built_in"])
    """

    def __init__(self, scenario: Scenario, action: str = "weights", *, kernel: str | None = None) -> None:
        if action not in ACTIONS:
            raise InputError(f"action is {action!r}. It must be one of {', '.join(ACTIONS)}.", "action")
        self._engine: Engine | None = Engine("episodes", scenario=scenario, step=ACTIONS[action].step, kernel=kernel)
        self._question: Question | None = None
        ready = self._receive().head
        self._seeds: dict[str, int] = ready["seeds"]
        self._action = ACTIONS[action](ready["sizes"])
        users = ready["sizes"]["users"]
        self.action_space = self._action.space()
        self._spaces: dict[str, gymnasium.Space[Any]] = {
            "mask": gymnasium.spaces.MultiBinary(users),
            "sector": gymnasium.spaces.MultiDiscrete([ready["sizes"]["sectors"]] * users),
            "rsrp_dbm": box(LEAST_DB, MOST_DB, users, ready["sizes"]["links"]),
            "mean_mbps": box(0, MOST_SHOWN, users),
            "queued_mbit": box(0, MOST_SHOWN, users),
            "slots_to_deadline": box(0, MOST_SHOWN, users),
            "acks": box(-1, 1, users, ready["sizes"]["acks"]),
            **self._action.observed_spaces(),
        }
        self.observation_space = gymnasium.spaces.Dict(self._spaces)

    def _receive(self) -> Any:
        assert self._engine
        try:
            return self._engine.receive()
        except BaseException:
            self.close()
            raise

    def _advance(self) -> Observation:
        assert self._engine
        question = self._question = Question(self._engine, self._receive(), self._question)
        users = Users(question, range(question.drop.sizes["users"]))
        values = {
            "sector": users.sector,
            "rsrp_dbm": users.link_rsrp_dbm,
            "mean_mbps": users.mean_rate / 1e6,
            "queued_mbit": users.queued_bits / 1e6,
            "slots_to_deadline": users.deadline_slot - question.head["slot"],
            "acks": users.acks,
            **(self._action.observe(question) if question.head["kind"] == "step" else {}),
        }
        observation = {}
        for name, space in self._spaces.items():
            value = values.get(name, numpy.zeros(space.shape or ()))
            if isinstance(space, gymnasium.spaces.Box):
                value = numpy.clip(value, space.low, space.high)
            observation[name] = value.astype(space.dtype)
        return observation

    def reset(
        self, *, seed: int | None = None, options: dict[str, Any] | None = None
    ) -> tuple[Observation, dict[str, Any]]:
        """With a seed, it begins the first drop of that `sampling.seed`. Until then it is the scenario's."""
        if not self._engine:
            raise MimocellError("This environment is closed.")
        if options:
            raise InputError(f"reset has no options, and was given {', '.join(options)}.", "options")
        if seed is None and not self._question:
            seed = self._seeds["first"]
        super().reset(seed=seed)
        count = self._seeds["most"] + 1
        self._engine.send({"seed": int(self.np_random.integers(count)) if seed is None else seed % count})
        observation = self._advance()
        assert self._question
        return observation, {"slot": self._question.head["slot"]}

    def step(self, action: ArrayLike) -> tuple[Observation, float, bool, bool, dict[str, Any]]:
        """Any action of the right shape is taken. A NaN counts as 0, and the rest is brought within the limits."""
        question = self._question
        if not self._engine or not question or question.head["kind"] != "step":
            raise MimocellError("No episode is under way. Call reset first.")
        values = numpy.nan_to_num(numpy.asarray(action, numpy.float64), posinf=MOST_SHOWN, neginf=-MOST_SHOWN)
        if values.shape != self.action_space.shape:
            raise InputError(
                f"The action has the shape {values.shape}. It must be {self.action_space.shape}.", "action"
            )
        batch, packer = BATCHES[self._action.step](question), Packer()
        answer = self._action.answer(batch, question, numpy.clip(values, -MOST_SHOWN, MOST_SHOWN))
        question.reply({"answer": batch.read_all(answer, packer)}, packer)
        observation = self._advance()
        assert self._question
        bits, head = self._question.delivered_bits, self._question.head
        return (
            observation,
            float(bits.sum() / 1e6),
            False,
            head["kind"] == "end",
            {"slot": head["slot"], "delivered_bits": bits},
        )

    def close(self) -> None:
        if self._engine:
            self._engine.close()
        self._engine = None
