"""Reads the command line's output. Its JSON has infinite values and exact counts as strings."""

import csv
import io
import json
import re
from collections.abc import Callable, Hashable, Mapping
from decimal import Decimal
from typing import Any

from ._errors import PartitaError
from ._process import Output
from ._results import BandRow, Estimate, Level, Samples, Spectrum

_SAMPLE_NOTE = re.compile(r"^(\w+): (.*) The seed was (-?\d+)\.$", re.MULTILINE)


def estimate(output: Output) -> Estimate:
    data = json.loads(output.text)
    return Estimate(
        **_row(data),
        **_provenance(data, output),
        from_beta=float(data["fromBeta"]) if "fromBeta" in data else None,
        log10_z=float(data["log10Z"]),
        count=_count(data),
        band=tuple(BandRow(**_row(row)) for row in data.get("band", ())),
        confidence=data["confidence"],
        method=data["method"],
    )


def spectrum(output: Output) -> Spectrum:
    data = json.loads(output.text)
    return Spectrum(
        **_provenance(data, output),
        levels=tuple(
            Level(float(row["energy"]), float(row["logcount"]), float(row["stdError"]), _count(row))
            for row in data["levels"]
        ),
        unseen=tuple((float(low), float(high)) for low, high in data["unseen"]),
        bin_width=float(data["binWidth"]),
        guarantee=data["guarantee"],
        converged=data["converged"],
    )


def samples(output: Output, site: Callable[[str], Hashable]) -> Samples:
    note = _SAMPLE_NOTE.search(output.notes)
    if note is None:
        raise PartitaError("Partita did not say what the samples rest on.")
    header, *rows = csv.reader(io.StringIO(output.text, newline=""))
    return Samples(
        sites=tuple(map(site, header[1:])),
        states=tuple(tuple(map(int, row[1:])) for row in rows),
        energies=tuple(float(row[0]) for row in rows),
        guarantee=note[1],
        evidence=note[2],
        seed=int(note[3]),
        warnings=tuple(re.findall(r"^warning: (.*)$", output.notes, re.MULTILINE)),
    )


def _row(data: Mapping[str, Any]) -> dict[str, Any]:
    return {
        "beta": float(data["beta"]),
        "ln_z": float(data["lnZ"]),
        "ln_z_low": float(data["lnZLow"]),
        "ln_z_high": float(data["lnZHigh"]),
        "proven_low": float(data["provenLow"]),
        "proven_high": float(data["provenHigh"]),
        "has_estimate": data["hasEstimate"],
        "ln_z_per_site": float(data["lnZPerSite"]),
        "guarantee": data["guarantee"],
        "converged": data["converged"],
    }


def _provenance(data: Mapping[str, Any], output: Output) -> dict[str, Any]:
    return {
        "evidence": data["evidence"],
        "hamiltonian": data["model"]["hamiltonian"],
        "seed": data["seed"],
        "warnings": tuple(data["warnings"]),
        "interrupted": output.interrupted,
        "raw": data,
    }


def _count(data: Mapping[str, Any]) -> int | None:
    # int() alone refuses a text of more than 4300 digits.
    return int(Decimal(data["count"])) if "count" in data else None
