package org.partita.api;

/**
 * The state of a run.
 *
 * @param secondsLeft an estimate, or NaN while there is none
 * @param lnZLow the interval so far; its ends are infinite until the method has some
 */
public record Progress(
    String phase, double seconds, double secondsLeft, double lnZLow, double lnZHigh) {}
