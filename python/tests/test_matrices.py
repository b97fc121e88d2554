import math

import numpy as np
import pytest
from scipy import sparse

import partita
from enumeration import ln_z

ISING = {"model": "ising", "convention": "physics", "beta": 0.7}
# As plain text these rows would also be an edge list.
COUPLINGS = np.array([[1, 2, 0], [2, 0, 3], [0, 3, 0]])
LOPSIDED = np.array([[0.5, 2, 0], [-1, 0, 0], [0.25, 0, 0]])


def spin_ln_z(energy):
    return ln_z(range(3), energy, 0.7)


@pytest.mark.parametrize("form", [np.array, np.tril, sparse.csr_matrix, sparse.triu])
def test_each_pair_counts_once_and_the_diagonal_holds_fields(form):
    expected = spin_ln_z(lambda s: -s[0] - 2 * s[0] * s[1] - 3 * s[1] * s[2])
    assert partita.exact(form(COUPLINGS), **ISING).ln_z == pytest.approx(expected)


@pytest.mark.parametrize("q", [-COUPLINGS, LOPSIDED])
def test_every_entry_of_a_qubo_counts(q):
    expected = ln_z(
        range(3), lambda x: sum(q[i, j] * x[i] * x[j] for i in x for j in x), 0.7, (0, 1)
    )
    result = partita.exact(q, model="ising", convention="qubo", beta=0.7)
    assert result.ln_z == pytest.approx(expected)


def test_both_entries_add_when_asked():
    expected = spin_ln_z(lambda s: -0.5 * s[0] - s[0] * s[1] - 0.25 * s[0] * s[2])
    assert partita.exact(LOPSIDED, repeats="add", **ISING).ln_z == pytest.approx(expected)


def test_sparse_duplicates_add_and_the_callers_matrix_is_untouched():
    matrix = sparse.coo_matrix(([1.0, 1.0, 0.0], ([0, 0, 2], [1, 1, 1])), shape=(3, 3))
    expected = spin_ln_z(lambda s: -2 * s[0] * s[1])
    assert partita.exact(matrix, **ISING).ln_z == pytest.approx(expected)
    assert matrix.nnz == 3


def test_a_matrix_of_zeros_keeps_its_vertices():
    assert partita.exact(np.zeros((4, 4)), **ISING).ln_z == pytest.approx(4 * math.log(2))


def test_sites_are_row_numbers():
    samples = partita.sample(np.diag([30, -30, -30]), samples=1, seed=1, **ISING)
    assert samples[0] == {0: 1, 1: 0, 2: 0}


@pytest.mark.parametrize(
    "matrix, message",
    [
        (LOPSIDED, "neither symmetric nor triangular"),
        (sparse.csr_matrix(LOPSIDED), "neither symmetric nor triangular"),
        (np.ones((2, 3)), "square"),
        (np.ones(3), "square"),
        (COUPLINGS * 1j, "real number"),
        (np.full((2, 2), math.inf), "real number"),
        (np.ma.masked_equal(COUPLINGS, 2), "real number"),
    ],
)
def test_what_could_be_misread_is_refused(matrix, message):
    with pytest.raises(partita.BadInputError, match=message):
        partita.exact(matrix, **ISING)
