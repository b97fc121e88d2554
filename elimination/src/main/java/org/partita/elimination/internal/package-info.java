/** Variable elimination as the estimator and the list of samplers see it. Not for users. */
@NullMarked
package org.partita.elimination.internal;

import org.jspecify.annotations.NullMarked;
