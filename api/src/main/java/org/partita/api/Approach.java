package org.partita.api;

import java.util.Optional;

/**
 * How a run goes about its work, and what its answer rests on.
 *
 * @param sampler the sampler that supplies samples, or else the kernel; "none" without sampling
 * @param choice why this method and these samplers were chosen
 * @param lowerEndProven whether the lower end holds whatever the guarantee of the whole
 * @param evidence what the guarantee rests on, in a sentence
 * @param parameters present for the paired product and plain TPA
 */
public record Approach(
    String method,
    String sampler,
    String choice,
    Guarantee guarantee,
    boolean lowerEndProven,
    String evidence,
    Optional<Parameters> parameters) {}
