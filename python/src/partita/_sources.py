"""Hands a model's data to the command line."""

import os
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from . import _graphs, _matrices
from ._errors import BadInputError

_FOR_FILES = ("graph", "file", "format", "fields")


@dataclass(frozen=True)
class Source:
    """The arguments that name the data, and the caller's vertices if they were numbered."""

    arguments: Sequence[str]
    vertices: Sequence[Hashable] | None = None

    def site(self, label: str) -> Hashable:
        """The caller's name for a column of samples: a vertex, or for matchings an edge."""
        if self.vertices is None:
            return label
        ends = tuple(self.vertices[int(number) - 1] for number in label.split("--"))
        return ends[0] if len(ends) == 1 else ends


def prepare(source: Any, options: Mapping[str, object], folder: Path) -> Source:
    if source is None:
        return Source([])
    if isinstance(source, str):
        return Source(["--", source])
    if isinstance(source, os.PathLike):
        # A relative path could be taken for a generator's name.
        return Source(["--", str(Path(source).absolute())])
    if _graphs.is_graph(source):
        file = _write(folder / "graph", _graphs.lines(source, options), options)
        return Source([f"--graph={file}", "--format=graphml"], list(source.nodes))
    if _matrices.is_matrix(source):
        file = _write(folder / "matrix", _matrices.lines(source, options), options)
        return Source([f"--graph={file}", "--format=matrix-market"], range(source.shape[0]))
    raise TypeError(
        "The source must be a path, a generator's name, a NetworkX graph, or a NumPy or SciPy"
        f" matrix, not {type(source).__name__}."
    )


def _write(file: Path, lines: Iterable[str], options: Mapping[str, object]) -> Path:
    for key in _FOR_FILES:
        if key in options:
            raise BadInputError(
                f"'{key}' applies to files only. A graph's fields are its node attribute 'h', and"
                " a matrix's fields are its diagonal."
                if key == "fields"
                else f"'{key}' does not apply when the source is a graph or a matrix."
            )
    with file.open("w", encoding="utf-8") as out:
        out.writelines(line + "\n" for line in lines)
    return file
