/** Chains that follow a schedule of betas, and the weights that they gather on the way. */
@NullMarked
package org.partita.estimator.internal.annealing;

import org.jspecify.annotations.NullMarked;
