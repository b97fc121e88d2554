/** Plumbing that Partita's modules share. Not for users: it may change in any release. */
@NullMarked
package org.partita.api.internal;

import org.jspecify.annotations.NullMarked;
