import math

import networkx as nx
import numpy as np
import pytest

import partita
from enumeration import physics_energy, physics_ln_z

ISING = {"model": "ising", "convention": "physics", "beta": 0.7}
NAMES = [1, "1", "1.0", (0, 1), "(0, 1)", 'a "b", c', "x\ny", "<b>", "#--=", "\xe9", "e\u0301"]


def awkward_graph():
    graph = nx.Graph()
    for i, (u, v) in enumerate(zip(NAMES, NAMES[1:])):
        graph.add_edge(u, v, weight=np.float32(0.3) * (i - 3))
    graph.add_edge(NAMES[0], NAMES[5])
    graph.add_node(frozenset("alone"), pos=np.zeros(2), note="<\x00&")
    nx.set_node_attributes(graph, {1: 0.5, "1": -1e-3}, "h")
    return graph


def test_awkward_names_weights_fields_and_lone_nodes_give_the_enumerated_sum():
    graph = awkward_graph()
    reference = nx.Graph(graph)
    for _, _, attributes in reference.edges(data=True):
        attributes["weight"] = float(attributes.get("weight", 1))
    result = partita.exact(graph, **ISING)
    assert result.ln_z == pytest.approx(physics_ln_z(reference, 0.7), abs=1e-10)
    assert result.warnings == ()


def test_samples_belong_to_the_callers_own_nodes():
    graph = awkward_graph()
    samples = partita.sample(graph, samples=20, seed=5, **ISING)
    assert all(site is node for site, node in zip(samples.sites, graph, strict=True))
    assert (len(samples), samples.seed, samples.guarantee) == (20, 5, "proven")
    for state, energy in zip(samples, samples.energies):
        spins = {node: 2 * value - 1 for node, value in state.items()}
        assert energy == pytest.approx(physics_energy(graph, spins), abs=1e-5)
    assert "&lt;b&gt;" in samples._repr_html_() and "<b>" not in samples._repr_html_()


def test_the_sites_of_matchings_are_edges():
    graph = awkward_graph()
    samples = partita.sample(graph, model="matchings", samples=20, seed=1)
    assert set(map(frozenset, samples.sites)) == set(map(frozenset, graph.edges))
    assert all(nx.is_matching(graph, {e for e in state if state[e]}) for state in samples)


def test_an_edge_of_weight_zero_still_constrains_a_colouring():
    graph = nx.Graph([("a", "b", {"weight": 0})])
    graph.add_node("c")
    assert partita.exact(graph, model="colorings", states=3).count == 18


def test_a_graph_needs_no_edges():
    assert partita.exact(nx.empty_graph(3), **ISING).ln_z == pytest.approx(3 * math.log(2))


def test_couplings_under_other_names_are_used_or_warned_of():
    graph = nx.Graph([(0, 1, {"J": -2}), (1, 2, {"J": 0.5})])
    assert partita.exact(graph, **ISING).ln_z == pytest.approx(physics_ln_z(graph, 0.7, "J"))
    graph = nx.Graph([(0, 1, {"cost": -2})])
    with pytest.warns(partita.PartitaWarning, match="cost"):
        partita.exact(graph, **ISING)
    result = partita.exact(graph, columns="cost", **ISING)
    assert result.ln_z == pytest.approx(physics_ln_z(graph, 0.7, "cost"))


def test_parallel_edges_add_when_asked():
    graph = nx.MultiGraph([(0, 1), (0, 1), (1, 2, {"weight": -0.5})])
    result = partita.exact(graph, repeats="add", **ISING)
    assert result.ln_z == pytest.approx(physics_ln_z(graph, 0.7))


@pytest.mark.parametrize(
    "graph, options, message",
    [
        (nx.DiGraph([(0, 1)]), ISING, "directed"),
        (nx.Graph([(0, 0)]), ISING, "self-loop"),
        (nx.MultiGraph([(0, 1), (0, 1)]), ISING, "parallel"),
        (nx.MultiGraph([(0, 1), (0, 1)]), {"model": "matchings", "repeats": "add"}, "parallel"),
        (nx.Graph([(0, 1, {"J": np.complex128(1j)})]), ISING, "real number"),
        (nx.Graph([(0, 1, {"weight": math.nan})]), ISING, "real number"),
        (nx.Graph([(0, 1, {"weight": None})]), ISING, "real number"),
        (nx.path_graph(2), {"fields": "h.txt", **ISING}, "files only"),
        (nx.path_graph(2), {"format": "matrix", **ISING}, "does not apply"),
    ],
)
def test_what_could_be_misread_is_refused(graph, options, message):
    with pytest.raises(partita.BadInputError, match=message):
        partita.exact(graph, **options)
