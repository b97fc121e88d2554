/** A model as a product of tables, and the simplifications that keep its sum. */
@NullMarked
package org.partita.elimination.internal.tables;

import org.jspecify.annotations.NullMarked;
