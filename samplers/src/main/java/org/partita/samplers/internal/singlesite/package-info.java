/** Single-site kernels and their mixing bounds. Not for users. */
@NullMarked
package org.partita.samplers.internal.singlesite;

import org.jspecify.annotations.NullMarked;
