package org.partita.api;

/** Work done or expected, pilots included. */
public record Cost(long oracleCalls, long siteUpdates, double seconds) {}
