"""A run whose policies may be Python functions."""

import os
from collections.abc import Mapping, Sequence
from typing import Any

from ._engine import Engine
from ._errors import InputError
from ._policy import Policy, Step
from ._progress import Progress
from ._results import FilePath, Result
from ._users import Question

#: A dict of the manual's keys, or the path of a YAML or JSON file.
Scenario = Mapping[str, Any] | FilePath | None

#: A function stands for a policy's `decide`. A path is that of a JavaScript module, or "built-in".
AnyPolicy = Policy | Step | FilePath


def run(call: str, policy: AnyPolicy | Sequence[AnyPolicy] | None, progress: Progress, **arguments: Any) -> Result:
    is_one = callable(policy) or isinstance(policy, Policy | str | os.PathLike)
    given: Any = [] if policy is None else [policy] if is_one else policy
    in_python: dict[str, Policy] = {}
    policies = []
    for place, own in enumerate(given):
        if callable(own):
            own = Policy(decide=own)
        if isinstance(own, Policy):
            stamp = own._stamp(place)
            in_python[stamp["hash"]] = own
            own = stamp
        policies.append(own)
    if in_python and arguments["checkpoint"] is not None:
        why = "A checkpoint cannot hold what a Python policy has learnt or kept, so its run could not be resumed."
        raise InputError(f"{why} Leave the checkpoint out, or write the policy in JavaScript.", "checkpoint")
    with Engine(call, progress, policies=None if policy is None else policies, **arguments) as engine:
        question = None
        while (frame := engine.receive()).head["kind"] == "step":
            question = Question(engine, frame, question)
            in_python[frame.head["policy"]]._answer(question)
        return Result(frame)
