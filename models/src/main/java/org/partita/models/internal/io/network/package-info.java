/** The readers of Markov networks, Bayesian networks and CNF formulas. */
@NullMarked
package org.partita.models.internal.io.network;

import org.jspecify.annotations.NullMarked;
