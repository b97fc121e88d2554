"""Hands rows of evidence to the command line, as a CSV file."""

import csv
import os
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

from ._errors import BadInputError

# A DataFrame is an iterable too.
Rows = str | os.PathLike[str] | Iterable[object]


def file(cases: Any, folder: Path) -> object:
    """The caller's own file, or a new one that holds a DataFrame or some dictionaries."""
    if isinstance(cases, (str, bytes, os.PathLike)):
        return cases
    header, rows = _of_frame(cases) if hasattr(cases, "itertuples") else _of_mappings(cases)
    if not header or not rows:
        raise BadInputError("'cases' needs at least one row, and at least one variable.")
    path = folder / "cases.csv"
    with path.open("w", encoding="utf-8", newline="") as out:
        # Quotes keep a row with nothing observed from looking like a blank line.
        writer = csv.writer(out, lineterminator="\n", quoting=csv.QUOTE_ALL)
        writer.writerow(map(_cell, header))
        writer.writerows(map(_cell, row) for row in rows)
    return path


def _of_frame(frame: Any) -> tuple[Sequence[object], Sequence[Sequence[object]]]:
    known = frame.astype(object).where(frame.notna(), None)
    return list(frame.columns), list(known.itertuples(index=False, name=None))


def _of_mappings(cases: object) -> tuple[Sequence[object], Sequence[Sequence[object]]]:
    rows = list(cases) if isinstance(cases, Iterable) else [cases]
    if not all(isinstance(row, Mapping) for row in rows):
        raise TypeError("'cases' must be a path, a DataFrame, or a list of dictionaries.")
    header = list(dict.fromkeys(name for row in rows for name in row))
    return header, [[row.get(name) for name in header] for row in rows]


def _cell(value: Any) -> str:
    plain = value.item() if hasattr(value, "item") else value
    if plain is None or plain != plain:
        return ""
    # pandas turns a column of whole numbers into floats as soon as one is missing.
    return str(int(plain) if isinstance(plain, float) and plain.is_integer() else plain)
