package org.partita.estimator.internal;

import org.partita.api.Estimate;

/** An estimate, with the ends that hold whatever its own interval rests on. */
public record Result(Estimate estimate, double provenLow, double provenHigh) {}
