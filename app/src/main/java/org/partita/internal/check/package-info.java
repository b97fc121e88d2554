/** The tests behind {@code partita check-sampler}. Not for users. */
@NullMarked
package org.partita.internal.check;

import org.jspecify.annotations.NullMarked;
