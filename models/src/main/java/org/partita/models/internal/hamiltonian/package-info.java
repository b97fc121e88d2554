/** The built-in Hamiltonians, and the bounds that they can prove. Not for users. */
@NullMarked
package org.partita.models.internal.hamiltonian;

import org.jspecify.annotations.NullMarked;
