/** The providers of the built-in samplers. Not for users. */
@NullMarked
package org.partita.samplers.internal;

import org.jspecify.annotations.NullMarked;
