/** Faults that are planted in Partita, to show that the soak can fail. */
@NullMarked
package org.partita.benchmarks.faults;

import org.jspecify.annotations.NullMarked;
