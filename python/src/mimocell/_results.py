"""A result, with its tables and figures. The engine makes all of them, so they are the command's."""

import html
import io
import os
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy
from numpy.typing import NDArray

from ._engine import Frame, ask

if TYPE_CHECKING:
    import pandas

FilePath = str | os.PathLike[str]

TEXT_COLUMNS = ("title", "name", "case", "policy", "antenna", "interferer_1", "interferer_2", "interferer_3", "server")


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
        self._keep_layers(answer)

    def _keep_layers(self, answer: Frame) -> None:
        self._packing: list[dict[str, Any]] = answer.head["layers"]
        self._pixels = answer.body

    def _ask_with_layers(self, call: str, **arguments: Any) -> Frame:
        return ask(call, result=self, layers=self._packing, body=self._pixels, **arguments)

    @property
    def layers(self) -> dict[str, NDArray[Any]]:
        """A map's read-only arrays of (row, column), from the north-west, such as "sinr" and "change.sinr".

        Those such as "demand.rsrp" have a value for each point of the demand. A plan has the layers of its map.
        A map that was loaded from its JSON computes them again. Other results have none.
        """
        if not self._packing:
            self._keep_layers(self._ask_with_layers("layers"))
        layers, start = {}, 0
        for own in self._packing:
            values = numpy.frombuffer(memoryview(self._pixels)[start : start + own["bytes"]], own["type"])
            name = own["key"].removeprefix("map.").replace("layers.", "")
            layers[name] = values if "demand." in name else values.reshape(self.get("map", self)["grid"]["rows"], -1)
            start += own["bytes"]
        return layers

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
            # A site that is called 007 is not the number 7. Only these give their sites by name, and not by number.
            dtype=dict.fromkeys(TEXT_COLUMNS + (("site",) if self["kind"] in ("map", "tuning", "plan") else ()), str),
        )

    def figures(self) -> dict[str, Figure]:
        """The figures of the result's report, by name."""
        return {own["name"]: Figure(**own) for own in self._ask_with_layers("figures").head["figures"]}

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
        return Figure(**self._ask_with_layers("figures", only=name, **flags).head["figures"][0])

    def save(self, path: FilePath, *, force: bool = False) -> None:
        """Writes what `--out` does: a file by its extension, or a folder with a report.

        In a folder it replaces only what mimocell wrote there for the same kind of result, unless `force` is true.
        """
        self._ask_with_layers("save", path=path, force=bool(force))

    def __repr__(self) -> str:
        return self._text.rstrip()

    def _repr_html_(self) -> str:
        return f"<pre>{html.escape(repr(self))}</pre>"
