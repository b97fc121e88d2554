/** Kernels whose moves are particular to matchings. Not for users. */
@NullMarked
package org.partita.samplers.internal.matching;

import org.jspecify.annotations.NullMarked;
