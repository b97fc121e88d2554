/** Thermodynamic curves. They are estimates, outside every guarantee. */
@NullMarked
package org.partita.estimator.internal.curve;

import org.jspecify.annotations.NullMarked;
