package org.partita.api;

import java.io.Serializable;

/**
 * The planned work and the total-variation budget of the paired product or of plain TPA, in the
 * notation of Kolmogorov's paper. Plain TPA has {@code d = 1} and {@code r = 0}.
 *
 * @param d every d-th TPA point joins the schedule
 * @param m {@code k / d}
 * @param k the TPA runs
 * @param r the samples at each point of the schedule
 * @param runs the answer is the median of this many runs
 * @param qBound a proven upper bound on the log ratio that is estimated
 * @param kappa the failure probability that each run charges to the oracle
 * @param tvBudget the paper's distance for each sample, {@code kappa / (mq(r+d) + 3r + 1)}
 * @param tvEnforced the stricter distance that is enforced, with {@code k} in place of 1
 * @param sweepsPerSample the most sweeps for a sample, or 0 for an exact sampler
 */
public record Parameters(
    int d,
    double m,
    long k,
    long r,
    int runs,
    double qBound,
    double kappa,
    double tvBudget,
    double tvEnforced,
    long sweepsPerSample)
    implements Serializable {}
