/** The assembly of a run. Not for users. */
@NullMarked
package org.partita.internal;

import org.jspecify.annotations.NullMarked;
