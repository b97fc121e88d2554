/** Marginals, observables and other means, with proven ends. */
@NullMarked
package org.partita.estimator.internal.expectation;

import org.jspecify.annotations.NullMarked;
