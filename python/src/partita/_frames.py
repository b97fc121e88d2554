"""Makes DataFrames. This is the only module that imports pandas, and only when it is asked to."""

import importlib
from collections.abc import Iterable, Sequence
from typing import Any


def of_rows(rows: Iterable[Sequence[object]], columns: Sequence[object]) -> Any:
    try:
        pandas = importlib.import_module("pandas")
    except ImportError as error:
        raise ImportError("to_dataframe() needs pandas: pip install pandas") from error
    # Sites may be tuples, of which pandas would make several levels of columns.
    return pandas.DataFrame(list(rows), columns=pandas.Index(columns, tupleize_cols=False))


def of_fields(items: Iterable[object], names: Sequence[str]) -> Any:
    """A row for each item, and a column for each of some of its attributes."""
    return of_rows(([getattr(item, name) for name in names] for item in items), names)
