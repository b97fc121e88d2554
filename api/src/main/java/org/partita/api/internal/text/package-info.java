/** Numbers and names as people write them. Not for users. */
@NullMarked
package org.partita.api.internal.text;

import org.jspecify.annotations.NullMarked;
