/** The built-in models, for programs that hold their graph in memory. */
@NullMarked
package org.partita.models;

import org.jspecify.annotations.NullMarked;
