"""A policy whose steps are Python functions."""

import hashlib
import inspect
from collections.abc import Callable, Collection
from typing import Any

from ._arrays import Packer
from ._errors import InputError
from ._steps import BATCHES
from ._users import Question

Step = Callable[[Any], Any]


def _name_of(step: Step) -> str:
    return getattr(step, "__name__", type(step).__name__)


def _source_of(step: Step) -> str:
    try:
        return inspect.getsource(step if inspect.isroutine(step) else type(step))
    except (OSError, TypeError):
        return ""


def stamp_of(name: str, steps: Collection[str], source: str = "") -> dict[str, Any]:
    """What the engine and a result know of a Python policy."""
    return {"name": name, "steps": list(steps), "hash": hashlib.sha256(f"{name} {source}".encode()).hexdigest()[:16]}


class Policy:
    """Replaces any of the four steps of a slot. The built-in rule does the rest.

    `report` is given a `Measurement`, `weigh` and `decide` a `Sector`, and `adapt` a `Block`. With `batch=True`, or the
    names of some steps, a function is called once in a slot, with arrays for all its users.

    >>> simulate(scenario, policy=Policy(adapt=lambda block: block.built_in()))["policyGain"]
    """

    def __init__(
        self,
        *,
        report: Step | None = None,
        weigh: Step | None = None,
        decide: Step | None = None,
        adapt: Step | None = None,
        batch: bool | str | Collection[str] = False,
        name: str | None = None,
    ) -> None:
        given = {"report": report, "weigh": weigh, "decide": decide, "adapt": adapt}
        self._steps = {step: function for step, function in given.items() if function is not None}
        if not self._steps:
            raise InputError(f"A policy needs at least one of {', '.join(BATCHES)}.", "policy")
        for step, function in self._steps.items():
            if not callable(function):
                raise InputError(f"{step} is a {type(function).__name__}. It must be a function.", "policy")
        if isinstance(batch, bool):
            batch = list(self._steps) if batch else []
        self._batched = {batch} if isinstance(batch, str) else set(batch)
        for step in self._batched - self._steps.keys():
            raise InputError(f"batch names {step!r}, but this policy has only {', '.join(self._steps)}.", "policy")
        self.name = name or " + ".join(_name_of(function) for function in self._steps.values())

    def _stamp(self, place: int) -> dict[str, Any]:
        """`place` tells apart two in one list that have the same source."""
        return stamp_of(self.name, self._steps, " ".join([str(place), *map(_source_of, self._steps.values())]))

    def _answer(self, question: Question) -> None:
        step = question.head["step"]
        function, batch, packer = self._steps[step], BATCHES[step](question), Packer()
        item = None
        try:
            if step in self._batched:
                answer = batch.read_all(function(batch), packer)
            else:
                answer = []
                for item in batch.items():
                    answer += batch.read_one(item, function(item), packer)
        except Exception as error:
            where = f"In slot {batch.slot} of drop {batch.drop}" + (f", at sector {item.sector}" if item else "")
            cause = f"{type(error).__name__}: {error}"
            raise InputError(f"{where}, the policy {self.name} failed with {cause}", "policy") from error
        question.reply({"answer": answer}, packer)
