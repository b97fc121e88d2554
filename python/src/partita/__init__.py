"""Partition functions with proven intervals, from Partita's command line."""

from ._commands import estimate, exact, sample, spectrum
from ._errors import BadInputError, PartitaError, PartitaWarning, RefusalError
from ._progress import Progress
from ._results import BandRow, Estimate, Level, Samples, Spectrum

__all__ = [
    "BadInputError",
    "BandRow",
    "Estimate",
    "Level",
    "PartitaError",
    "PartitaWarning",
    "Progress",
    "RefusalError",
    "Samples",
    "Spectrum",
    "estimate",
    "exact",
    "sample",
    "spectrum",
]
