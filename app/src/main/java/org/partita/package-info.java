/** The way into Partita for Java programs; start at {@link org.partita.Partita}. */
@NullMarked
package org.partita;

import org.jspecify.annotations.NullMarked;
