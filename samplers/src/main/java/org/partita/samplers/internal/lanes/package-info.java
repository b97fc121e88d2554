/** Exact samplers for one beta that draw 64 samples at a time, one in each bit of a word. */
@NullMarked
package org.partita.samplers.internal.lanes;

import org.jspecify.annotations.NullMarked;
