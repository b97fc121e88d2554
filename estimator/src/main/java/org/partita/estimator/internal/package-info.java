/** The estimator: it hands a problem to a method, and checks the answer. Not for users. */
@NullMarked
package org.partita.estimator.internal;

import org.jspecify.annotations.NullMarked;
