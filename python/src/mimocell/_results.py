"""A result, with its tables and figures. The engine makes all of them, so they are the command's."""

import html
import io
import os
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ._engine import Frame, ask
from ._errors import InputError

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
        Path(path).write_bytes(ask("image", svg=self.svg, extension=Path(path).suffix.lower()).body)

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
        return pandas.read_csv(io.BytesIO(text), float_precision="round_trip", keep_default_na=False, na_values=[""])

    def figures(self, *, width: int | None = None) -> dict[str, Figure]:
        """The figures of the result's report, by name. `width` is in pixels."""
        return {own["name"]: Figure(**own) for own in ask("figures", result=self, width=width).head["figures"]}

    def plot(self, name: str | None = None, *, width: int | None = None) -> Figure:
        """One of `figures`, and by default the first."""
        figures = self.figures(width=width)
        if name is not None and name not in figures:
            raise InputError(f'There is no figure "{name}". The figures are {", ".join(figures)}.', "name")
        return figures[name or next(iter(figures))]

    def save(self, path: FilePath) -> None:
        """Writes what `--out` does: a file by its extension, or a folder with a report."""
        ask("save", result=self, path=path)

    def __repr__(self) -> str:
        return self._text.rstrip()

    def _repr_html_(self) -> str:
        return f"<pre>{html.escape(repr(self))}</pre>"
