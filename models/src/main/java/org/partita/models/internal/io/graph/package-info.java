/** Graph generators, and the readers of graphs, couplings and fields. */
@NullMarked
package org.partita.models.internal.io.graph;

import org.jspecify.annotations.NullMarked;
