/** Planning, the total-variation budget and the estimators. Not for users. */
@NullMarked
package org.partita.estimator.internal;

import org.jspecify.annotations.NullMarked;
