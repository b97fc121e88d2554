"""The order of the sites of samples, where they are the caller's own nodes.

The command line sees only the places of those nodes, so it can neither sort them nor warn.
"""

import dataclasses
from collections.abc import Hashable, Sequence
from numbers import Real
from typing import Any

from ._results import Samples


def arranged(samples: Samples, site_order: object) -> Samples:
    order = _numeric(samples.sites)
    moved = next((place for place, site in enumerate(order) if site != place), None)
    if moved is None or str(site_order).strip().lower() == "model":
        return samples
    if site_order is None:
        warning = (
            f"The sites are not in numeric order: {samples.sites[moved]} comes before"
            f" {samples.sites[order[moved]]}, so reshaping a state would scramble a lattice. Use"
            " site_order='numeric' to sort them, or site_order='model' to keep them."
        )
        return dataclasses.replace(samples, warnings=(*samples.warnings, warning))
    return dataclasses.replace(
        samples,
        sites=tuple(samples.sites[site] for site in order),
        states=tuple(tuple(state[site] for site in order) for state in samples.states),
    )


def _numeric(sites: Sequence[Hashable]) -> list[int]:
    """Numbers share their places in increasing order, and any other site stays where it is."""
    numbers: dict[int, Any] = {i: site for i, site in enumerate(sites) if isinstance(site, Real)}
    moves = dict(zip(numbers, sorted(numbers, key=numbers.__getitem__)))
    return [moves.get(place, place) for place in range(len(sites))]
