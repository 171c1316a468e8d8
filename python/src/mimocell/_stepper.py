"""A system-level run that waits for its caller in each slot."""

from typing import Self

from ._engine import Engine
from ._errors import InputError, MimocellError
from ._progress import Progress
from ._results import Result
from ._runs import Scenario, stamp_of
from ._slots import Grants, Relay, Slot, read_grants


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
        policies = [stamp_of("stepped from Python", "")]
        self._engine = Engine(
            "simulate", progress, scenario=scenario, policies=policies, threads=threads, kernel=kernel
        )
        self._relay = Relay(self._engine)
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
        if not self.slot:
            raise MimocellError("The run is over, so there is no slot to step.")
        sectors = {user.id: sector.sector for sector in self.slot.sectors for user in sector.users}
        precoders = read_grants(grants)
        for user, _ in precoders:
            if user not in sectors:
                raise InputError(f"There is no user {user}. The ids are from 0 to {len(sectors) - 1}.", "policy")
        self._relay.send([(sectors[user], user, precoder) for user, precoder in precoders])
        self._advance()
        return self.slot

    def _advance(self) -> None:
        try:
            frame = self._engine.receive()
        except BaseException:
            self.close()
            raise
        if frame.head["kind"] == "slot":
            self.slot = self._relay.slot_of(frame)
        else:
            self._result = Result(frame)
            self.close()
