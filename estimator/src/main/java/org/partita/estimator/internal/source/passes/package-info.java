/** Weights from annealing passes. */
@NullMarked
package org.partita.estimator.internal.source.passes;

import org.jspecify.annotations.NullMarked;
