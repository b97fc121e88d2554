/** What a model or a sampler implements, and what a run returns. */
@NullMarked
package org.partita.api;

import org.jspecify.annotations.NullMarked;
