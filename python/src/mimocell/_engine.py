"""One request to the engine, which runs in a process of its own. src/cli/bridge/frames.ts describes the frames."""

import contextlib
import json
import os
import struct
import subprocess
import sys
import warnings
import weakref
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple, Self

from ._errors import InputError, MimocellError, MimocellWarning
from ._node import command_for
from ._progress import Progress, open_bar

LENGTHS = struct.Struct("<II")

#: How long the engine gets to remove its temporary files and end, before it is killed.
ENDING_SECONDS = 2


class Frame(NamedTuple):
    head: dict[str, Any]
    body: bytes


def _plain(value: Any, key: str = "") -> Any:
    """NumPy's numbers and arrays, ranges, tuples and paths become what JSON can hold."""
    if hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if isinstance(value, Mapping):
        return {str(name): _plain(own, f"{key}.{name}" if key else str(name)) for name, own in value.items()}
    if isinstance(value, float) and value - value != 0:
        raise InputError(f"{key} is {value}. It must be a finite number.", key)
    if value is None or isinstance(value, str | int | float):
        return value
    if isinstance(value, Sequence):
        return [_plain(own, key) for own in value]
    raise InputError(f"{key or 'An argument'} is a {type(value).__name__}. Use numbers, text, lists and dicts.", key)


def _warn(message: str) -> None:
    """Points at the first caller outside this package."""
    frame, level = sys._getframe(), 1
    while frame.f_back and Path(frame.f_code.co_filename).parent == Path(__file__).parent:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, MimocellWarning, stacklevel=level)


def _end(process: "subprocess.Popen[bytes]") -> None:
    """The engine ends when its input does, so it never outlives Python."""
    for pipe in (process.stdin, process.stdout):
        with contextlib.suppress(OSError):
            if pipe:
                pipe.close()
    try:
        process.wait(ENDING_SECONDS)
    except subprocess.TimeoutExpired:
        process.kill()
        process.wait()


class Engine:
    """Leaving its `with` block stops the engine, also after Ctrl-C or an exception."""

    def __init__(self, call: str, progress: Progress = False, body: bytes = b"", **arguments: Any) -> None:
        given = {name: _plain(value) for name, value in arguments.items() if value is not None}
        # In a session of its own it gets no Ctrl-C, which is Python's to handle.
        self._process = subprocess.Popen(
            command_for("bridge/main.js"), stdin=subprocess.PIPE, stdout=subprocess.PIPE, start_new_session=True
        )
        self._end = weakref.finalize(self, _end, self._process)
        self._bar = open_bar(progress)
        self._warnings: set[str] = set()
        self.send({"call": call, **given}, [body])

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        self._end()
        self._bar.close()

    def send(self, head: Mapping[str, Any], parts: Iterable[bytes] = ()) -> None:
        text, body = json.dumps(head).encode(), b"".join(parts)
        assert self._process.stdin
        # If the engine has ended, the next `receive` says so.
        with contextlib.suppress(BrokenPipeError):
            self._process.stdin.writelines([LENGTHS.pack(len(text), len(body)) + text, body])
            self._process.stdin.flush()

    def _read(self, length: int) -> bytes:
        assert self._process.stdout
        data: bytes = self._process.stdout.read(length)
        if len(data) < length:
            status = self._process.wait()
            raise MimocellError(f"The engine ended with status {status}. Standard error may say why.")
        return data

    def _warn_once(self, messages: Iterable[str]) -> None:
        for message in messages:
            if message not in self._warnings:
                self._warnings.add(message)
                _warn(message)

    def receive(self) -> Frame:
        """The next frame that is neither progress nor a warning. A failure is raised."""
        while True:
            text_length, body_length = LENGTHS.unpack(self._read(LENGTHS.size))
            head, body = json.loads(self._read(text_length)), self._read(body_length)
            if head["kind"] == "failure":
                if head.get("name") == "InputError":
                    raise InputError(head["message"], head.get("key"))
                raise MimocellError(head["message"])
            self._warn_once(head.get("warnings", []))
            if head["kind"] == "progress":
                self._bar.update(head["done"], head["total"])
            elif head["kind"] != "warning":
                return Frame(head, body)


def ask(call: str, progress: Progress = False, **arguments: Any) -> Frame:
    """For a request that has only its answer."""
    with Engine(call, progress, **arguments) as engine:
        return engine.receive()
