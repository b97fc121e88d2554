"""Text and HTML for results."""

import math
from collections.abc import Iterable, Sequence
from decimal import ROUND_CEILING, ROUND_FLOOR, Context, Decimal
from html import escape

MOST_ROWS = 20
MOST_COLUMNS = 20
_STEP = Decimal("0.000001")
_DIGITS_OF_ANY_DOUBLE = 320


def answer(value: float, low: float, high: float) -> str:
    """A value with its interval, whose ends are rounded outwards so that it still holds."""
    if low == high:
        return f"{value:.6f}"
    return f"{value:.6f} in {interval(low, high)}"


def mean(value: float, std_error: float, low: float, high: float) -> str:
    """A mean with its standard error and its proven ends."""
    if math.isnan(value):
        return f"no estimate; it lies in {interval(low, high)}"
    if std_error == 0 and high - low <= 2 * _STEP:
        return f"{value:.6f}"
    error = "" if math.isnan(std_error) else f" +- {std_error:.2g}"
    return f"{value:.6f}{error} in {interval(low, high)}"


def interval(low: float, high: float) -> str:
    return f"[{_rounded(low, ROUND_FLOOR)}, {_rounded(high, ROUND_CEILING)}]"


def _rounded(value: float, rounding: str) -> str:
    if not math.isfinite(value):
        return str(value)
    return str(Decimal(value).quantize(_STEP, rounding, Context(prec=_DIGITS_OF_ANY_DOUBLE)))


def verdict(guarantee: str, converged: bool, interrupted: bool) -> str:
    ending = ", interrupted" if interrupted else ""
    return guarantee + ("" if converged else ", not converged") + ending


def count(value: int) -> str:
    """Python refuses to print a very long int, and nobody would read it."""
    return str(value) if value < 10**60 else f"about {Decimal(value):.6e}"


def facts(rows: Iterable[tuple[str, object]], warnings: Iterable[str]) -> str:
    labelled = [*rows, *(("warning", warning) for warning in warnings)]
    return _table(_cells("th", [label]) + _cells("td", [value]) for label, value in labelled)


def grid(header: Sequence[object], rows: Sequence[Sequence[object]], total: int) -> str:
    """The first rows and columns of a table that has `total` rows."""
    shown = [_cells("td", row) for row in rows[:MOST_ROWS]]
    more = f"<p>{total - len(shown)} more rows</p>" if total > len(shown) else ""
    return _table([_cells("th", header), *shown]) + more


def _cells(tag: str, values: Sequence[object]) -> str:
    shown = [*values[:MOST_COLUMNS], "..."] if len(values) > MOST_COLUMNS else values
    return "".join(
        f'<{tag} style="text-align:left">{escape(str(value))}</{tag}>' for value in shown
    )


def _table(rows: Iterable[str]) -> str:
    return "<table>" + "".join(f"<tr>{row}</tr>" for row in rows) + "</table>"
