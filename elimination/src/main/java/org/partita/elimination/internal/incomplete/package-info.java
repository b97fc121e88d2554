/** Proposals that are built by incomplete elimination, and the weights that they give. */
@NullMarked
package org.partita.elimination.internal.incomplete;

import org.jspecify.annotations.NullMarked;
