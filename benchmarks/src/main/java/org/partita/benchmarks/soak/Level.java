package org.partita.benchmarks.soak;

import java.math.BigDecimal;

/** Allowed states that share an energy, with the natural log of their number. */
record Level(BigDecimal energy, BigDecimal logCount) {}
