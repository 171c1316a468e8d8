"""What will a MIMO cellular network carry?

This is a client of mimocell's engine, which it runs in Node. Scenarios are dicts with the keys of the manual.

>>> import mimocell
>>> mimocell.simulate({"bs": {"antennas": 4}}).to_frame()
"""

from ._calls import channels, coverage_map, link, load, optimize, simulate, sweep
from ._errors import InputError, MimocellError, MimocellWarning, NodeNotFoundError
from ._results import Figure, Result
from ._slots import Grants, Policy, Sector, Slot, User
from ._stepper import Stepper

__all__ = [
    "Figure",
    "Grants",
    "InputError",
    "MimocellError",
    "MimocellWarning",
    "NodeNotFoundError",
    "Policy",
    "Result",
    "Sector",
    "Slot",
    "Stepper",
    "User",
    "channels",
    "coverage_map",
    "link",
    "load",
    "optimize",
    "simulate",
    "sweep",
]
