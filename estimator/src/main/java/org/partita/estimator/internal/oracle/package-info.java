/** Oracles: a kernel plus a mixing time, the choice of one, and the guard of the budget. */
@NullMarked
package org.partita.estimator.internal.oracle;

import org.jspecify.annotations.NullMarked;
