/**
 * The density of states: exact where that is cheap, and otherwise estimated with standard errors.
 */
@NullMarked
package org.partita.estimator.internal.spectrum;

import org.jspecify.annotations.NullMarked;
