"""A system-level run that waits for its caller in each slot."""

from typing import Self

from ._arrays import Packer
from ._engine import Engine
from ._errors import InputError, MimocellError
from ._policy import stamp_of
from ._progress import Progress
from ._results import Result
from ._runs import Scenario
from ._steps import Grants, Slot
from ._users import Question


class Stepper:
    """Steps through a scenario's drops, one after another, with the caller as the policy of every sector.

    >>> with Stepper(scenario) as run:
    ...     while run.slot:
    ...         run.step(agent(run.slot))
    >>> run.result
    """

    def __init__(
        self, scenario: Scenario, *, threads: int | None = None, kernel: str | None = None, progress: Progress = False
    ) -> None:
        #: The slot that waits for its grants. It is None once the run is over.
        self.slot: Slot | None = None
        self._result: Result | None = None
        policies = [stamp_of("stepped from Python", ["decide"])]
        self._engine = Engine(
            "simulate", progress, scenario=scenario, policies=policies, baseline=False, threads=threads, kernel=kernel
        )
        self._question: Question | None = None
        self._advance()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        """Stops the engine. A run that is not over has no result."""
        self.slot = None
        self._engine.close()

    @property
    def result(self) -> Result:
        if self._result is None:
            raise MimocellError("There is no result until the last slot has been stepped.")
        return self._result

    def step(self, grants: Grants) -> Slot | None:
        """Sends all the sectors' precoders, by user's id. Returns the next slot that carries data, if there is one."""
        if not self.slot or not self._question:
            raise MimocellError("The run is over, so there is no slot to step.")
        packer = Packer()
        try:
            answer = self.slot.read_all(grants, packer)
        except ValueError as error:
            raise InputError(str(error), "policy") from error
        self._question.reply({"answer": answer}, packer)
        self._advance()
        return self.slot

    def _advance(self) -> None:
        try:
            frame = self._engine.receive()
        except BaseException:
            self.close()
            raise
        if frame.head["kind"] == "step":
            self._question = Question(self._engine, frame, self._question)
            self.slot = Slot(self._question)
        else:
            self._result = Result(frame)
            self.close()
