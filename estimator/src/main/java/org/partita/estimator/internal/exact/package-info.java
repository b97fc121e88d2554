/** The exact method: variable elimination as a way to answer a problem. */
@NullMarked
package org.partita.estimator.internal.exact;

import org.jspecify.annotations.NullMarked;
