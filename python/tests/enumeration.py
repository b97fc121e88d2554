"""Reference values that owe nothing to Partita."""

import itertools
import math


def ln_z(sites, energy, beta, values=(-1, 1)):
    states = itertools.product(values, repeat=len(sites))
    return math.log(sum(math.exp(-beta * energy(dict(zip(sites, state)))) for state in states))


def physics_energy(graph, spins, weight="weight"):
    pairs = sum(j * spins[u] * spins[v] for u, v, j in graph.edges(data=weight, default=1))
    return -pairs - sum(h * spins[v] for v, h in graph.nodes(data="h", default=0))


def physics_ln_z(graph, beta, weight="weight"):
    return ln_z(list(graph), lambda spins: physics_energy(graph, spins, weight), beta)
