/** Exact samplers. Not for users. */
@NullMarked
package org.partita.samplers.internal.exact;

import org.jspecify.annotations.NullMarked;
