/** Exact sums over models with zeros, by search with learned clauses and a cache of components. */
@NullMarked
package org.partita.elimination.internal.search;

import org.jspecify.annotations.NullMarked;
