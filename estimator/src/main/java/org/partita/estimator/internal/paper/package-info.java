/**
 * The algorithms of V. Kolmogorov, "A Faster Approximation Algorithm for the Gibbs Partition
 * Function" (COLT 2018): TPA, its schedule, the paired product, and their budget.
 */
@NullMarked
package org.partita.estimator.internal.paper;

import org.jspecify.annotations.NullMarked;
