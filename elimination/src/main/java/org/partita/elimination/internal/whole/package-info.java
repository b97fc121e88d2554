/** Exact counts of states, by variable elimination modulo several primes. */
@NullMarked
package org.partita.elimination.internal.whole;

import org.jspecify.annotations.NullMarked;
