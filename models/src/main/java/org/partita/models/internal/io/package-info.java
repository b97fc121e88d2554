/** Generators and file readers. Not for users. */
@NullMarked
package org.partita.models.internal.io;

import org.jspecify.annotations.NullMarked;
