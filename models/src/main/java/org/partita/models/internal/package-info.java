/** Hamiltonians, their bounds and their providers. Not for users. */
@NullMarked
package org.partita.models.internal;

import org.jspecify.annotations.NullMarked;
