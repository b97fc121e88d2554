"""The thermodynamic curve of an estimate."""

from collections.abc import Iterator
from dataclasses import astuple, dataclass, fields
from typing import Any

from . import _display, _frames


@dataclass(frozen=True)
class CurvePoint:
    """Estimates at one beta, with standard errors and no guarantee. An unknown value is NaN."""

    beta: float
    ln_z: float
    ln_z_std_error: float
    energy: float
    energy_std_error: float
    heat_capacity: float
    heat_capacity_std_error: float
    entropy: float
    entropy_std_error: float


_COLUMNS = tuple(field.name for field in fields(CurvePoint))


@dataclass(frozen=True, repr=False)
class Curve:
    """ln Z, energy, heat capacity and entropy, at increasing betas."""

    points: tuple[CurvePoint, ...]

    def __len__(self) -> int:
        return len(self.points)

    def __iter__(self) -> Iterator[CurvePoint]:
        return iter(self.points)

    def to_dataframe(self) -> Any:
        """A pandas DataFrame with a row for each point."""
        return _frames.of_fields(self.points, _COLUMNS)

    def __repr__(self) -> str:
        return f"<curve at {len(self)} betas>"

    def _repr_html_(self) -> str:
        first = self.points[:_display.MOST_ROWS]
        rows = [[f"{number:.6g}" for number in astuple(point)] for point in first]
        return _display.grid(_COLUMNS, rows, len(self))
