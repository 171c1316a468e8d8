class MimocellError(Exception):
    """The base of every error that mimocell raises on purpose."""


class InputError(MimocellError, ValueError):
    """A scenario, option, file or policy that cannot be used. `key` names the key at fault, where there is one."""

    def __init__(self, message: str, key: str | None = None) -> None:
        super().__init__(message)
        self.key = key


class NodeNotFoundError(MimocellError):
    """The engine runs in Node, and this machine has none that is new enough."""


class MimocellWarning(UserWarning):
    """What to know before trusting a result."""
