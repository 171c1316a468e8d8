"""A run whose policies may be Python functions."""

import hashlib
import inspect
import os
from collections.abc import Mapping, Sequence
from typing import Any

from ._engine import Engine
from ._errors import InputError
from ._progress import Progress
from ._results import FilePath, Result
from ._slots import Complexes, Policy, Relay, Slot, read_grants

#: A dict of the manual's keys, or the path of a YAML or JSON file.
Scenario = Mapping[str, Any] | FilePath | None

#: A function, the path of a JavaScript module, or "built-in".
AnyPolicy = Policy | FilePath


def _name_of(policy: Policy) -> str:
    return getattr(policy, "__name__", type(policy).__name__)


def stamp_of(name: str, source: str, place: int = 0) -> dict[str, str]:
    """What a result says of a Python policy. `place` tells apart two in one list that have the same source."""
    return {"name": name, "hash": hashlib.sha256(f"{place} {name} {source}".encode()).hexdigest()[:16]}


def _source_of(policy: Policy) -> str:
    try:
        return inspect.getsource(policy if inspect.isroutine(policy) else type(policy))
    except (OSError, TypeError):
        return ""


def _decide(policy: Policy, slot: Slot) -> list[tuple[int, int, Complexes]]:
    grants = []
    for sector in slot.sectors:
        try:
            grants += [(sector.sector, user, precoder) for user, precoder in read_grants(policy(sector))]
        except Exception as error:
            where = f"In slot {slot.slot} of drop {slot.drop}, at sector {sector.sector}"
            cause = f"{type(error).__name__}: {error}"
            raise InputError(f"{where}, the policy {_name_of(policy)} failed with {cause}", "policy") from error
    return grants


def run(call: str, policy: AnyPolicy | Sequence[AnyPolicy] | None, progress: Progress, **arguments: Any) -> Result:
    given = [] if policy is None else [policy] if callable(policy) or isinstance(policy, str | os.PathLike) else policy
    functions: dict[str, Policy] = {}
    policies: list[FilePath | dict[str, str]] = []
    for place, own in enumerate(given):
        if callable(own):
            stamp = stamp_of(_name_of(own), _source_of(own), place)
            functions[stamp["hash"]] = own
            policies.append(stamp)
        else:
            policies.append(own)
    if functions and arguments["checkpoint"] is not None:
        why = "A checkpoint cannot hold what a Python policy has learnt or kept, so its run could not be resumed."
        raise InputError(f"{why} Leave the checkpoint out, or write the policy in JavaScript.", "checkpoint")
    with Engine(call, progress, policies=None if policy is None else policies, **arguments) as engine:
        relay = Relay(engine)
        while (frame := engine.receive()).head["kind"] == "slot":
            relay.send(_decide(functions[frame.head["policy"]], relay.slot_of(frame)))
        return Result(frame)
