/** The exact sum, as a source that draws no weight. */
@NullMarked
package org.partita.estimator.internal.source.exact;

import org.jspecify.annotations.NullMarked;
