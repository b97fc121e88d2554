"""The answers for rows of evidence."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

from . import _display, _frames
from ._results import ANSWER_COLUMNS, BandRow


@dataclass(frozen=True, repr=False)
class CaseRow(BandRow):
    """ln Z given one row of evidence. `case` counts from 1.

    If the case has no answer, its `guarantee` is "unanswered" and its numbers are NaN.
    """

    case: int

    def _answer(self) -> str:
        return "no answer" if self.guarantee == "unanswered" else super()._answer()

    def __repr__(self) -> str:
        return f"<case {self.case}: {self._statement('ln Z')}>"


@dataclass(frozen=True, repr=False)
class Cases:
    """A row for each case, in the order given. `evidence` says what each `ln_z` is the log of."""

    rows: tuple[CaseRow, ...]
    beta: float
    from_beta: float | None
    guarantee: str
    converged: bool
    confidence: float
    evidence: str
    hamiltonian: str
    seed: int
    warnings: tuple[str, ...]
    interrupted: bool
    raw: Mapping[str, Any] = field(compare=False)

    def __len__(self) -> int:
        return len(self.rows)

    def __iter__(self) -> Iterator[CaseRow]:
        return iter(self.rows)

    def __getitem__(self, index: int) -> CaseRow:
        return self.rows[index]

    def to_dataframe(self) -> Any:
        """A pandas DataFrame of the rows."""
        return _frames.of_fields(self.rows, ("case", *ANSWER_COLUMNS))

    def _verdict(self) -> str:
        return _display.verdict(self.guarantee, self.converged, self.interrupted)

    def __repr__(self) -> str:
        return f"<{len(self)} cases at beta {self.beta:g}, {self._verdict()}>"

    def _repr_html_(self) -> str:
        rows = [(row.case, row._answer(), row._verdict()) for row in self.rows[:_display.MOST_ROWS]]
        facts = [("guarantee", self._verdict()), ("meaning", self.evidence)]
        quantity = "ln Z" if self.from_beta is None else "ln ratio"
        table = _display.grid(("case", quantity, "guarantee"), rows, len(self))
        return table + _display.facts(facts, self.warnings)
