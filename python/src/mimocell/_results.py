"""A result, with its tables and figures. The engine makes all of them, so they are the command's."""

import html
import io
import os
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from ._engine import Frame, ask

if TYPE_CHECKING:
    import pandas

FilePath = str | os.PathLike[str]


@dataclass(frozen=True)
class Figure:
    """It shows itself in Jupyter."""

    name: str
    title: str
    svg: str = field(repr=False)

    def save(self, path: FilePath) -> None:
        """Writes an SVG, PNG or PDF file, by the path's extension."""
        ask("image", svg=self.svg, path=path)

    def _repr_svg_(self) -> str:
        return self.svg


class Result(dict[str, Any]):
    """What `--json` prints, as a dict. Printing it gives the command's table."""

    def __init__(self, answer: Frame) -> None:
        super().__init__(answer.head["result"])
        self._text: str = answer.head["text"]

    def to_frame(self, table: str | None = None) -> "pandas.DataFrame":
        """One of the result's CSV tables, such as "sectors" or "distributions". By default it is the main one."""
        import pandas

        text = ask("table", result=self, table=table).body
        # Only an empty cell is missing. By default pandas would also lose a site that is called NA.
        return pandas.read_csv(
            io.BytesIO(text),
            float_precision="round_trip",
            keep_default_na=False,
            na_values=[""],
            # A site that is called 007 is not the number 7.
            dtype=dict.fromkeys(("title", "name", "case", "policy"), str),
        )

    def figures(self) -> dict[str, Figure]:
        """The figures of the result's report, by name."""
        return {own["name"]: Figure(**own) for own in ask("figures", result=self).head["figures"]}

    def plot(
        self,
        name: str = "",
        *,
        width: str | float | None = None,
        title: str | None = None,
        line: str | Sequence[str] = (),
    ) -> Figure:
        """One of `figures`, and by default the first. The keywords are the flags of `mimocell plot`.

        >>> result.plot("efficiency", width="8.8 cm", title="", line="y=7.8:Target")
        """
        flags: dict[str, Any] = {
            "width": None if width is None else str(width),
            "title": title,
            "line": [line] if isinstance(line, str) else line,
        }
        return Figure(**ask("figures", result=self, only=name, **flags).head["figures"][0])

    def save(self, path: FilePath, *, force: bool = False) -> None:
        """Writes what `--out` does: a file by its extension, or a folder with a report.

        In a folder it replaces only what mimocell wrote there for the same kind of result, unless `force` is true.
        """
        ask("save", result=self, path=path, force=bool(force))

    def __repr__(self) -> str:
        return self._text.rstrip()

    def _repr_html_(self) -> str:
        return f"<pre>{html.escape(repr(self))}</pre>"
