package org.partita.samplers.internal.lanes;

import java.util.function.Supplier;

/** How to make some bounding chains, and the counted nanoseconds of one sweep of all 64 lanes. */
record Recipe<C extends LaneChain>(Supplier<C> newChain, double sweepNanos) {}
