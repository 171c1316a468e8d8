"""The calls that start the engine."""

import os
import re
import tempfile
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy
from numpy.typing import NDArray

from ._engine import ask
from ._errors import InputError
from ._progress import Progress
from ._results import FilePath, Result
from ._runs import AnyPolicy, Scenario, run


def _in_camel_case(options: Mapping[str, Any]) -> dict[str, Any]:
    given = {name: value for name, value in options.items() if value is not None}
    return {re.sub(r"_([a-z])", lambda match: match[1].upper(), name): value for name, value in given.items()}


def _run_study(call: str, progress: Progress, options: Mapping[str, Any], scenario: Scenario = None) -> Result:
    own = _in_camel_case(options)
    control = {name: own.pop(name) for name in ("threads", "kernel", "checkpoint", "queue") if name in own}
    return Result(ask(call, progress, scenario=scenario, options=own, control=control))


def simulate(
    scenario: Scenario = None,
    *,
    policy: AnyPolicy | None = None,
    baseline: bool | None = None,
    threads: int | None = None,
    kernel: str | None = None,
    checkpoint: FilePath | None = None,
    queue: str | None = None,
    progress: Progress = None,
) -> Result:
    """Runs one scenario: a dict of the manual's keys, or the path of a file. Without one it is the base case.

    In a system-level run, `policy` replaces steps of the loop. It is a `Policy`, a function that schedules and
    precodes, or the path of a JavaScript module. The result has its "policyGain", unless `baseline` is false.
    """
    options = {"threads": threads, "kernel": kernel, "checkpoint": checkpoint, "queue": queue, "baseline": baseline}
    return run("simulate", policy, progress, scenario=scenario, **options)


def sweep(
    scenario: Scenario = None,
    over: Mapping[str, Any] | None = None,
    *,
    policy: AnyPolicy | Sequence[AnyPolicy] | None = None,
    baseline: bool | None = None,
    threads: int | None = None,
    kernel: str | None = None,
    checkpoint: FilePath | None = None,
    queue: str | None = None,
    progress: Progress = None,
) -> Result:
    """Runs a grid on shared random numbers. `over` gives each key's values, such as {"ms.spacing": [0.25, 0.5]}.

    A list of policies is one more axis, with each one's paired gain over the first. "built-in" is the engine's rule.
    """
    options = {"threads": threads, "kernel": kernel, "checkpoint": checkpoint, "queue": queue, "baseline": baseline}
    return run("sweep", policy, progress, scenario=scenario, over=over, **options)


def link(options: Mapping[str, Any] | None = None, /, *, progress: Progress = None, **more: Any) -> Result:
    """One fading link against SNR. The options are the flags of `mimocell link`, as a dict or as keywords.

    >>> link(model="rician", k_factor="6 dB", size=["2x2", "4x4"], snr="0..20dB:5")
    """
    return _run_study("link", progress, {**(options or {}), **more})


def coverage_map(scenario: Scenario = None, *, progress: Progress = None, **options: Any) -> Result:
    """RSRP, SINR, rates and the targets met on a grid. The options are the flags of `mimocell map`.

    >>> coverage_map("after.yaml", step="20 m", against="before.yaml", min_sinr="-3 dB").layers["sinr"]
    """
    return _run_study("map", progress, options, scenario)


def _path_or_rows(table: Any) -> Any:
    if isinstance(table, str | os.PathLike):
        return table
    rows = table.to_dict("records") if hasattr(table, "to_dict") else table
    # A frame marks a missing value as NaN, which JSON cannot hold, and may have columns of times.
    return [{name: str(cell) for name, cell in row.items() if cell is not None} for row in rows]


def plan(scenario: Scenario, *, candidates: Any = None, progress: Progress = None, **options: Any) -> Result:
    """Searches for the changes that serve the most demand. The options are the flags of `mimocell plan`.

    >>> plan("network.yaml", vary={"tilt": "0..12"}, candidates="roofs.csv", choose=2).to_frame()
    """
    listed = {} if candidates is None else {"candidates": _path_or_rows(candidates)}
    return _run_study("plan", progress, {**options, **listed}, scenario)


def _ask_of_table(call: str, scenario: Scenario, table: Any, progress: Progress, options: Mapping[str, Any]) -> Result:
    return Result(ask(call, progress, scenario=scenario, table=_path_or_rows(table), options=_in_camel_case(options)))


def predict(
    scenario: Scenario, points: Any, *, columns: Mapping[str, str] | None = None, progress: Progress = None
) -> Result:
    """The server, loss, RSRP and SINR at some places. `points` is a table's path, a DataFrame or a list of dicts.

    >>> predict("network.yaml", [{"latitude": 45.5, "longitude": -73.6}]).to_frame()
    """
    return _ask_of_table("predict", scenario, points, progress, {"columns": columns})


def tune(
    scenario: Scenario, samples: Any, *, columns: Mapping[str, str] | None = None, progress: Progress = None
) -> Result:
    """Fits the section "tuning" to a drive test. `samples` is a table's path, a DataFrame or a list of dicts.

    >>> tuned = {**scenario, "tuning": tune(scenario, "drive.csv")["tuning"]}
    """
    return _ask_of_table("tune", scenario, samples, progress, {"columns": columns})


def optimize(scenario: Scenario = None, *, progress: Progress = None, **options: Any) -> Result:
    """The best arrays within some widths and costs. The options are the flags of `mimocell optimize`.

    >>> optimize(bs_width="1 m", bs_cost=3, budget=12, over={"ms.antennas": [1, 2]})["best"]
    """
    return _run_study("optimize", progress, options, scenario)


def channels(
    scenario: Scenario = None, *, out: FilePath | None = None, progress: Progress = None, **options: Any
) -> dict[str, NDArray[Any]]:
    """The arrays of `mimocell channels`, by name. The options are its flags. `out` keeps them in a .npz file too.

    >>> channels({"bs": {"antennas": 8}}, snapshots=1000, arrays=["H", "positions"], single=True)
    """
    if out is not None and Path(out).suffix.lower() != ".npz":
        raise InputError(f'out is {out}. It must end in .npz. "python -m mimocell channels" also writes .mat.', "out")
    with tempfile.TemporaryDirectory(prefix="mimocell-") as folder:
        path = out or Path(folder, "channels.npz")
        ask("channels", progress, scenario=scenario, out=path, options=_in_camel_case(options))
        with numpy.load(path) as arrays:
            return dict(arrays)


def load(path: FilePath) -> Result:
    """A result of any study that was stored as JSON or in a checkpoint, by Python or by the command."""
    return Result(ask("load", path=path))


def compare(result: Mapping[str, Any], baseline: Mapping[str, Any]) -> dict[str, Any]:
    """Each figure that two results share, by its dotted key, with its "difference" and its "gain".

    Results with the same seed and drops are paired. Two single estimates give just their own "difference" and "gain".

    >>> compare(simulate(mine), simulate(theirs))["system.averageEfficiency"]["gain"]
    """
    return dict(ask("compare", result=result, baseline=baseline).head["comparison"])
