/** The bracket: sources of weights, and the capitals that turn weights into bounds on Z. */
@NullMarked
package org.partita.estimator.internal.bracket;

import org.jspecify.annotations.NullMarked;
