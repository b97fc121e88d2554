/** Kernels and whole runs, timed beside textbook code. */
@NullMarked
package org.partita.benchmarks;

import org.jspecify.annotations.NullMarked;
