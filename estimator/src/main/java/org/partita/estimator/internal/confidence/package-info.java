/** Bets, and the capitals that turn weights into bounds on Z. They know no model and no source. */
@NullMarked
package org.partita.estimator.internal.confidence;

import org.jspecify.annotations.NullMarked;
