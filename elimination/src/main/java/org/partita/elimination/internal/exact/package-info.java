/** The exact solver. */
@NullMarked
package org.partita.elimination.internal.exact;

import org.jspecify.annotations.NullMarked;
