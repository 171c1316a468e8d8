"""Finds Node, and the engine that the wheel carries."""

import functools
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

from ._errors import NodeNotFoundError

COMMANDS = Path(__file__).parent / "engine" / "dist" / "cli"

ADVICE = (
    "mimocell needs Node 20.19 or a later 20, 22.13 or a later 22, or 24 or later. Install it from "
    'https://nodejs.org, or with "conda install -c conda-forge nodejs". If it is not on PATH, put its path in the '
    "variable MIMOCELL_NODE."
)


@functools.cache
def _check_version(node: str) -> None:
    try:
        printed = subprocess.run([node, "--version"], capture_output=True, text=True, check=False).stdout
    except OSError as error:
        raise NodeNotFoundError(f"{node} does not start: {error.strerror}. {ADVICE}") from None
    version = tuple(int(part) for part in re.findall(r"\d+", printed)[:2])
    is_supported = (20, 19) <= version < (21, 0) or (22, 13) <= version < (23, 0) or version >= (24, 0)
    if not printed.startswith("v") or not is_supported:
        raise NodeNotFoundError(f"{node} is {printed.strip() or 'not Node'}. {ADVICE}")


def _find_node() -> str:
    named = os.environ.get("MIMOCELL_NODE")
    # Jupyter often starts a kernel without putting its environment on PATH.
    node = (
        shutil.which(named) if named else shutil.which("node") or shutil.which("node", path=Path(sys.executable).parent)
    )
    if not node:
        fault = f"MIMOCELL_NODE is {named}, which is not a program." if named else "Node was not found."
        raise NodeNotFoundError(f"{fault} {ADVICE}")
    _check_version(node)
    return node


def command_for(script: str) -> list[str]:
    """The words that start one of the engine's programs."""
    return [_find_node(), str(COMMANDS / script)]
