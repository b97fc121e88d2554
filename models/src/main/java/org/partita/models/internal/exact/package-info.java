/** The exact solver. Not for users. */
@NullMarked
package org.partita.models.internal.exact;

import org.jspecify.annotations.NullMarked;
