package org.partita.api.internal.elimination;

import java.io.Serializable;

/** A sum, with the mean and the variance of the energy. Those are 0 if the sum is. */
public record EnergyMoments(Elimination.Value sum, double mean, double variance)
    implements Serializable {}
