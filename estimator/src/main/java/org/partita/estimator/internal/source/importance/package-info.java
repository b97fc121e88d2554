/** Weights from proposals that incomplete elimination builds. */
@NullMarked
package org.partita.estimator.internal.source.importance;

import org.jspecify.annotations.NullMarked;
