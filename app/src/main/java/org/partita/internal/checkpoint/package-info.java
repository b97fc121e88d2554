/** Saving finished tasks, and replaying them. Not for users. */
@NullMarked
package org.partita.internal.checkpoint;

import org.jspecify.annotations.NullMarked;
