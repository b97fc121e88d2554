/** Tasks, their random streams and their cost, and the log that a checkpoint keeps. */
@NullMarked
package org.partita.estimator.internal.run;

import org.jspecify.annotations.NullMarked;
