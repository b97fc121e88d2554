/** The command line and its outputs. Not for users. */
@NullMarked
package org.partita.internal.cli;

import org.jspecify.annotations.NullMarked;
