/** The bracket: its loop, its log, and the scheduler that shares the work among the sources. */
@NullMarked
package org.partita.estimator.internal.bracket;

import org.jspecify.annotations.NullMarked;
