"""The answers. Their fields are those of the command line's JSON, in Python's spelling."""

import math
from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field
from typing import Any

from . import _display, _frames
from ._curves import Curve

ANSWER_COLUMNS = (
    "ln_z",
    "ln_z_low",
    "ln_z_high",
    "proven_low",
    "proven_high",
    "has_estimate",
    "guarantee",
    "converged",
)


@dataclass(frozen=True, repr=False)
class BandRow:
    """ln Z at one beta. `proven_low` and `proven_high` are the ends that need no assumption.

    If `has_estimate` is false, `ln_z` is only some point between the ends.
    """

    beta: float
    ln_z: float
    ln_z_low: float
    ln_z_high: float
    proven_low: float
    proven_high: float
    guarantee: str
    converged: bool
    has_estimate: bool = field(default=True, kw_only=True)
    ln_z_per_site: float = field(default=math.nan, kw_only=True, compare=False)

    def _statement(self, quantity: str) -> str:
        relation = "=" if self.has_estimate else "has"
        return f"{quantity} {relation} {self._answer()} at beta {self.beta:g}, {self._verdict()}"

    def _answer(self) -> str:
        if not self.has_estimate:
            return f"no estimate; it lies in {_display.interval(self.ln_z_low, self.ln_z_high)}"
        return _display.answer(self.ln_z, self.ln_z_low, self.ln_z_high)

    def _verdict(self) -> str:
        return self.guarantee + ("" if self.converged else ", not converged")

    def __repr__(self) -> str:
        return f"<{self._statement('ln Z')}>"


@dataclass(frozen=True, repr=False)
class Estimate(BandRow):
    """ln Z with its interval, and for `betas=` a `band` whose rows all hold together.

    If `from_beta` is set, the values are those of ln Z(beta) - ln Z(from_beta). `count` is Z itself
    where Partita has counted exactly. `raw` holds every field of the JSON. `curve` is set if
    `curve=True` asked for it.
    """

    from_beta: float | None
    log10_z: float
    count: int | None
    band: tuple[BandRow, ...]
    confidence: float
    method: str
    evidence: str
    hamiltonian: str
    seed: int
    warnings: tuple[str, ...]
    interrupted: bool
    raw: Mapping[str, Any] = field(compare=False)
    curve: Curve | None = field(default=None, kw_only=True)

    def to_dataframe(self) -> Any:
        """A pandas DataFrame with a row for each beta."""
        return _frames.of_fields(self.band or (self,), ("beta", *ANSWER_COLUMNS))

    def _quantity(self) -> str:
        return "ln Z" if self.from_beta is None else f"ln Z - ln Z({self.from_beta:g})"

    def __repr__(self) -> str:
        lines = [row._statement(self._quantity()) for row in self.band or (self,)]
        count = "" if self.count is None else f", count {_display.count(self.count)}"
        return "<" + "\n ".join(lines) + count + (", interrupted>" if self.interrupted else ">")

    def _repr_html_(self) -> str:
        facts: list[tuple[str, object]] = [("energy", self.hamiltonian)]
        if not self.band:
            facts += [("beta", self.beta), (self._quantity(), self._answer())]
            facts.append(("guarantee", self._verdict()))
            if self.guarantee not in ("exact", "proven"):
                facts.append(("proven ends", _display.interval(self.proven_low, self.proven_high)))
        if self.count is not None:
            facts.append(("count", _display.count(self.count)))
        if self.guarantee != "exact":
            facts += [("confidence", self.confidence), ("seed", self.seed)]
        method = self.method + (", interrupted" if self.interrupted else "")
        facts += [("rests on", self.evidence), ("method", method)]
        rows = [(f"{row.beta:g}", row._answer(), row._verdict()) for row in self.band]
        band = _display.grid(("beta", self._quantity(), "guarantee"), rows, len(rows))
        return (band if rows else "") + _display.facts(facts, self.warnings)


@dataclass(frozen=True, repr=False)
class Level:
    """The states at one energy. `count` is set where Partita has counted them exactly."""

    energy: float
    log_count: float
    std_error: float
    count: int | None

    def _size(self) -> str:
        if self.count is not None:
            return _display.count(self.count)
        return f"exp({self.log_count:.6f} +- {self.std_error:.2g})"

    def __repr__(self) -> str:
        return f"<{self._size()} states at energy {self.energy:g}>"


@dataclass(frozen=True, repr=False)
class Spectrum:
    """The number of states at each energy. `unseen` holds the ranges that no sample reached."""

    levels: tuple[Level, ...]
    unseen: tuple[tuple[float, float], ...]
    bin_width: float
    guarantee: str
    converged: bool
    evidence: str
    hamiltonian: str
    seed: int
    warnings: tuple[str, ...]
    interrupted: bool
    raw: Mapping[str, Any] = field(compare=False)

    def _verdict(self) -> str:
        return _display.verdict(self.guarantee, self.converged, self.interrupted)

    def __repr__(self) -> str:
        return f"<spectrum of {len(self.levels)} levels, {self._verdict()}>"

    def _repr_html_(self) -> str:
        rows = [(level.energy, level._size()) for level in self.levels[:_display.MOST_ROWS]]
        facts = [
            ("energy", self.hamiltonian),
            ("guarantee", self._verdict()),
            ("rests on", self.evidence),
        ]
        table = _display.grid(("energy", "states"), rows, len(self.levels))
        return table + _display.facts(facts, self.warnings)


@dataclass(frozen=True, repr=False)
class Samples:
    """Independent states. `states[k][i]` is the value of `sites[i]` in sample k."""

    sites: tuple[Hashable, ...]
    states: tuple[tuple[int, ...], ...]
    energies: tuple[float, ...]
    guarantee: str
    evidence: str
    seed: int
    warnings: tuple[str, ...]

    def __len__(self) -> int:
        return len(self.states)

    def __getitem__(self, index: int) -> dict[Hashable, int]:
        """One sample, as the value of each site."""
        return dict(zip(self.sites, self.states[index]))

    def to_dataframe(self) -> Any:
        """A pandas DataFrame with a row for each sample, and a column for each site."""
        return _frames.of_rows(self.states, self.sites)

    def __repr__(self) -> str:
        return f"<{len(self)} samples of {len(self.sites)} sites, {self.guarantee}>"

    def _repr_html_(self) -> str:
        first = zip(self.energies, self.states[:_display.MOST_ROWS])
        rows = [(energy, *state) for energy, state in first]
        facts = [("guarantee", self.guarantee), ("rests on", self.evidence), ("seed", self.seed)]
        table = _display.grid(("energy", *map(repr, self.sites)), rows, len(self))
        return table + _display.facts(facts, self.warnings)


@dataclass(frozen=True, repr=False)
class NamedSamples(Samples):
    """Samples that hold the names of states in the place of their numbers."""

    # `sample` must return a `Samples`, whose values programs know as numbers.
    states: tuple[tuple[str, ...], ...]  # type: ignore[assignment]

    def __getitem__(self, index: int) -> dict[Hashable, str]:  # type: ignore[override]
        return dict(zip(self.sites, self.states[index]))
