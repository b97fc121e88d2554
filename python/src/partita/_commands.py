"""One function for each command."""

import tempfile
import warnings
from collections.abc import Mapping
from pathlib import Path
from typing import TypeVar

from . import _options, _parsing, _process, _sources
from ._errors import PartitaWarning
from ._progress import Listener, listening
from ._results import Estimate, Samples, Spectrum

_Result = TypeVar("_Result", Estimate, Samples, Spectrum)


def estimate(
    source: object = None, *, progress: bool | Listener | None = None, **options: object
) -> Estimate:
    """Gives ln Z with an interval, as in `estimate("torus:8x8", model="ising", beta=0.4)`.

    `source` is a path, a generator's name, a NetworkX graph, or a NumPy or SciPy matrix. `options`
    are those of the command line, with `_` for `-`. `progress` is a function that takes each
    `Progress`, or says whether to show a line; by default terminals and notebooks get one.

    An interrupt returns the interval so far, or raises KeyboardInterrupt if there is none yet.
    Any other failure raises a `PartitaError`.
    """
    output, _ = _run(["estimate", "--json"], source, progress, options)
    return _warned(_parsing.estimate(output))


def exact(
    source: object = None, *, progress: bool | Listener | None = None, **options: object
) -> Estimate:
    """Gives ln Z by variable elimination. The arguments are those of `estimate`."""
    output, _ = _run(["exact", "--json"], source, progress, options)
    return _warned(_parsing.estimate(output))


def sample(
    source: object = None, *, progress: bool | Listener | None = None, **options: object
) -> Samples:
    """Draws `samples=` independent states. The other arguments are those of `estimate`."""
    output, prepared = _run(["sample", "--quiet=false", "--json=false"], source, progress, options)
    return _warned(_parsing.samples(output, prepared.site))


def spectrum(
    source: object = None, *, progress: bool | Listener | None = None, **options: object
) -> Spectrum:
    """Gives the number of states at each energy. The arguments are those of `estimate`."""
    output, _ = _run(["spectrum", "--json"], source, progress, options)
    return _warned(_parsing.spectrum(output))


def _run(
    command: list[str],
    source: object,
    progress: bool | Listener | None,
    options: Mapping[str, object],
) -> tuple[_process.Output, _sources.Source]:
    given = {name: value for name, value in options.items() if value is not None}
    words = [*command, "--progress=json", *_options.arguments(given)]
    with tempfile.TemporaryDirectory(prefix="partita-") as folder, listening(progress) as listener:
        prepared = _sources.prepare(source, given, Path(folder))
        return _process.run([*words, *prepared.arguments], listener), prepared


def _warned(result: _Result) -> _Result:
    for warning in result.warnings:
        warnings.warn(warning, PartitaWarning, stacklevel=3)
    return result
