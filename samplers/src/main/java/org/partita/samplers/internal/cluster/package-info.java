/** Kernels that update whole clusters of sites at once. Not for users. */
@NullMarked
package org.partita.samplers.internal.cluster;

import org.jspecify.annotations.NullMarked;
