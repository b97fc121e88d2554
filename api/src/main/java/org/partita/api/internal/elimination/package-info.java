/** What the estimator may ask of variable elimination. Not for users. */
@NullMarked
package org.partita.api.internal.elimination;

import org.jspecify.annotations.NullMarked;
