/**
 * Text as people save it: encodings, lines, words, numbers and tables. Every reader builds on it.
 */
@NullMarked
package org.partita.models.internal.io;

import org.jspecify.annotations.NullMarked;
