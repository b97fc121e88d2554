/** What is asked, the range of beta that answers it, and what a method of answering looks like. */
@NullMarked
package org.partita.estimator.internal.problem;

import org.jspecify.annotations.NullMarked;
