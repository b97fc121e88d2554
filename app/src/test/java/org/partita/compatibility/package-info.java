/**
 * Holds today's code to what has been released.
 *
 * <p>The text files in this package's resource folder list facts about the released jar: its Java
 * signatures, flags, keys and outputs. The tests observe the same kinds of fact in today's code,
 * and fail if a released one is missing. New facts are allowed. {@link
 * org.partita.compatibility.Recorder} writes the files, and says how to run it at a release.
 */
@NullMarked
package org.partita.compatibility;

import org.jspecify.annotations.NullMarked;
