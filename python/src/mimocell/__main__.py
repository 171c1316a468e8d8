"""`python -m mimocell` is the mimocell command, from the engine in this package."""

import os
import subprocess
import sys

from ._errors import NodeNotFoundError
from ._node import command_for

try:
    command = [*command_for("main.js"), *sys.argv[1:]]
except NodeNotFoundError as error:
    sys.exit(f"mimocell: {error}")
if os.name == "posix":
    os.execv(command[0], command)
sys.exit(subprocess.call(command))
