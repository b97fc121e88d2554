/** What a source of weights is. Each source has a package below this one, and knows no other. */
@NullMarked
package org.partita.estimator.internal.source;

import org.jspecify.annotations.NullMarked;
