"""Partition functions with proven intervals, from Partita's command line."""

from ._cases import CaseRow, Cases
from ._commands import estimate, exact, marginals, observables, sample, spectrum
from ._curves import Curve, CurvePoint
from ._errors import BadInputError, PartitaError, PartitaWarning, RefusalError
from ._means import Marginal, Marginals, Observable, Observables
from ._progress import Progress
from ._results import BandRow, Estimate, Level, NamedSamples, Samples, Spectrum

__all__ = [
    "BadInputError",
    "BandRow",
    "CaseRow",
    "Cases",
    "Curve",
    "CurvePoint",
    "Estimate",
    "Level",
    "Marginal",
    "Marginals",
    "NamedSamples",
    "Observable",
    "Observables",
    "PartitaError",
    "PartitaWarning",
    "Progress",
    "RefusalError",
    "Samples",
    "Spectrum",
    "estimate",
    "exact",
    "marginals",
    "observables",
    "sample",
    "spectrum",
]
