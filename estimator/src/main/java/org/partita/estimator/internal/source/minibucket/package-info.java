/** Weights from weighted mini-buckets. */
@NullMarked
package org.partita.estimator.internal.source.minibucket;

import org.jspecify.annotations.NullMarked;
