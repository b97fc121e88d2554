package org.partita.estimator.internal.confidence;

import org.partita.api.Guarantee;
import org.partita.estimator.internal.oracle.Trust;

/**
 * One end of the interval, as the weights come in.
 *
 * <p>Proven and assumed weights feed one {@link Capital}, which has the end's failure probability.
 * From its first assumed weight on, it no longer moves the proven end. Unproven weights feed a
 * second capital, which claims nothing.
 */
final class RunningBound {
  /**
   * A root takes time in proportion to the weights, so a long run seeks one after each further per
   * cent.
   */
  private static final double REFRESH_GROWTH = 1.01;

  private final End end;
  private final Capital trustedCapital;
  private Guarantee trustedBasis = Guarantee.PROVEN;
  private double proven;
  private double assumed;

  private Capital unprovenCapital;
  private int series = -1;
  private double unproven;
  private double inherited;
  private boolean inheritedIsSettled;
  private long valuesAtRefresh;

  RunningBound(End end) {
    this.end = end;
    this.trustedCapital = new Capital(end);
    this.unprovenCapital = new Capital(end);
    this.proven = end.loosest();
    this.assumed = proven;
    this.unproven = proven;
    this.inherited = proven;
  }

  void add(Bet bet, Weights weights, double logThreshold) {
    if (bet.basis() != Guarantee.UNPROVEN) {
      trustedBasis = Trust.weakest(trustedBasis, bet.basis());
      trustedCapital.add(bet, weights);
    } else {
      if (bet.series() != series) {
        unprovenCapital = new Capital(end);
        series = bet.series();
        valuesAtRefresh = 0;
      }
      unprovenCapital.add(bet, weights);
    }
    if ((double) values() >= REFRESH_GROWTH * (double) valuesAtRefresh) {
      refresh(logThreshold);
    }
  }

  /** Takes in a bound that needs no capital, or that had a failure probability of its own. */
  void fix(double bound, Guarantee basis, boolean settled) {
    switch (basis) {
      case EXACT, PROVEN -> proven = end.tighter(proven, bound);
      case ASSUMED -> assumed = end.tighter(assumed, bound);
      case UNPROVEN -> {
        inherited = bound;
        inheritedIsSettled = settled;
      }
    }
  }

  private long values() {
    return trustedCapital.values() + unprovenCapital.values();
  }

  /**
   * Unproven weights can rule out the truth, so their end is not kept once they stop supporting it.
   */
  void refresh(double logThreshold) {
    valuesAtRefresh = values();
    if (trustedBasis == Guarantee.PROVEN) {
      proven = trustedCapital.improve(proven, logThreshold);
    } else {
      assumed = trustedCapital.improve(assumed, logThreshold);
    }
    unproven = unprovenCapital.root(logThreshold);
  }

  /** The tightest end that rests on nothing weaker than a basis. */
  double at(Guarantee basis) {
    if (basis == Guarantee.UNPROVEN) {
      // The first unproven passes of a resumed run are short, and may be far too bold.
      boolean outranked = Double.isFinite(inherited) && unprovenCapital.stakes() < 1;
      return end.tighter(
          at(Guarantee.ASSUMED), outranked ? inherited : end.tighter(inherited, unproven));
    }
    return basis == Guarantee.ASSUMED ? end.tighter(proven, assumed) : proven;
  }

  /** What the tightest end within a basis really rests on. */
  Guarantee basisOf(Guarantee within) {
    return at(within) == proven
        ? Guarantee.PROVEN
        : at(within) == at(Guarantee.ASSUMED) ? Guarantee.ASSUMED : Guarantee.UNPROVEN;
  }

  /** Drops an unproven end of an earlier run that the opposite end has refuted. */
  void dropIfPast(double opposite) {
    if (end.inwards * (inherited - opposite) > 0) {
      inherited = end.loosest();
    }
  }

  /**
   * Whether an unproven end is on its way past the opposite end. The interval would then look
   * narrow for a moment, though the weights already say that it is wrong.
   */
  boolean isHeadingPast(double opposite) {
    if (basisOf(Guarantee.UNPROVEN) != Guarantee.UNPROVEN) {
      return false;
    }
    return at(Guarantee.UNPROVEN) == inherited
        ? !inheritedIsSettled
        : unprovenCapital.logAt(opposite) > 0;
  }

  /** The capital that the estimate of ln Z comes from. */
  Capital mainCapital() {
    return trustedCapital.stakes() > 0 || unprovenCapital.count() == 0
        ? trustedCapital
        : unprovenCapital;
  }

  Capital capital(Guarantee basis) {
    return basis == Guarantee.UNPROVEN ? unprovenCapital : trustedCapital;
  }
}
