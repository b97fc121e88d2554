/**
 * Reads the checkpoints of Partita 0.1. This code is frozen: it repeats that version's rules, only
 * so as to tell what its results mean, and it plans no new work.
 */
@NullMarked
package org.partita.internal.checkpoint.format1;

import org.jspecify.annotations.NullMarked;
