"""What will a MIMO cellular network carry?

This is a client of mimocell's engine, which it runs in Node. Scenarios are dicts with the keys of the manual.

>>> import mimocell
>>> mimocell.simulate({"bs": {"antennas": 4}}).to_frame()
"""

import importlib
from types import ModuleType

from ._calls import channels, compare, coverage_map, link, load, optimize, plan, predict, simulate, sweep, tune
from ._errors import InputError, MimocellError, MimocellWarning, NodeNotFoundError
from ._policy import Policy
from ._results import Figure, Result
from ._sionna import save_sionna_paths
from ._stepper import Stepper
from ._steps import Block, Blocks, Candidates, Grants, Measurement, Measurements, Sector, Slot
from ._users import User, Users

__all__ = [
    "Block",
    "Blocks",
    "Candidates",
    "Figure",
    "Grants",
    "InputError",
    "Measurement",
    "Measurements",
    "MimocellError",
    "MimocellWarning",
    "NodeNotFoundError",
    "Policy",
    "Result",
    "Sector",
    "Slot",
    "Stepper",
    "User",
    "Users",
    "channels",
    "compare",
    "coverage_map",
    "link",
    "load",
    "optimize",
    "plan",
    "predict",
    "save_sionna_paths",
    "simulate",
    "sweep",
    "tune",
]


def __getattr__(name: str) -> ModuleType:
    """`mimocell.gym` needs Gymnasium, so it is loaded only when it is used."""
    if name == "gym":
        return importlib.import_module(".gym", __name__)
    raise AttributeError(f"module 'mimocell' has no attribute {name!r}")
