/** Helpers that several families of samplers share. Not for users. */
@NullMarked
package org.partita.samplers.internal.support;

import org.jspecify.annotations.NullMarked;
