/** Orders of elimination, and the buckets that they lead to. */
@NullMarked
package org.partita.elimination.internal.order;

import org.jspecify.annotations.NullMarked;
