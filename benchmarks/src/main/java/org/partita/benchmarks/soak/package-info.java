/** Many runs on random tiny models, each checked against an enumeration of its own. */
@NullMarked
package org.partita.benchmarks.soak;

import org.jspecify.annotations.NullMarked;
