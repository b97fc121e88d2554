/** Weighted mini-buckets: a bound on Z, and importance draws that never exceed it. */
@NullMarked
package org.partita.elimination.internal.minibucket;

import org.jspecify.annotations.NullMarked;
