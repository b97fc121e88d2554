package org.partita.elimination.internal.minibucket;

import java.util.List;
import java.util.function.ObjDoubleConsumer;
import org.partita.api.internal.LogMath;
import org.partita.api.internal.elimination.MiniBucketBound;
import org.partita.elimination.internal.tables.NegativeExp;

/**
 * Draws the variables in the reverse of their order of elimination, each in proportion to the
 * product of its bucket's tables. One thread uses it.
 *
 * <p>At a split bucket the weight is multiplied by the sum of those products over the product of
 * the bucket's messages, which is at most 1. All the messages then cancel, and {@code W = f(x) /
 * q(x)} for the law q of the draw. Odds are rounded up to whole numbers, so that no allowed value
 * is lost, and the weight is corrected for that.
 */
final class ImportanceDraws implements MiniBucketBound.Drawer {
  /** With a floor, a draw's log weight stays above minus this until its last step. */
  static final double DEEPEST = 100;

  /** The odds of the likeliest value. With 2^16 values, the total still fits a long. */
  private static final double TOP_ODDS = 0x1p46;

  /** The odds of a value this far below the likeliest round up to 1 anyway. */
  private static final double LEAST_EXPONENT = -40;

  private static final long SURVIVAL_ODDS = 1L << 52;

  private final Conditional[] conditionals;
  private final Chance chance;
  private final char[] state;
  private final double[] logs;
  private final long[] cumulative;
  private long visits;
  private double nanos;

  ImportanceDraws(List<Conditional> conditionals, int variables, Chance chance) {
    int mostStates = conditionals.stream().mapToInt(Conditional::states).reduce(2, Math::max);
    this.conditionals = conditionals.toArray(Conditional[]::new);
    this.chance = chance;
    this.state = new char[variables];
    this.logs = new double[mostStates];
    this.cumulative = new long[mostStates];
  }

  @Override
  public double draw(double floor) {
    double logFloor = Math.log(floor);
    double logWeight = 0;
    for (Conditional conditional : conditionals) {
      logWeight += visit(conditional, state);
      if (logWeight < logFloor || logWeight == LogMath.ZERO) {
        logWeight = survivor(logWeight, logFloor);
        if (logWeight == LogMath.ZERO) {
          break;
        }
      }
    }
    return logWeight;
  }

  /**
   * Russian roulette: a weight below the floor either rises to it or becomes 0, and keeps its mean.
   */
  private double survivor(double logWeight, double logFloor) {
    if (logWeight == LogMath.ZERO) {
      return logWeight;
    }
    long odds =
        Math.max(
            1,
            Math.min(
                SURVIVAL_ODDS, (long) Math.ceil(Math.exp(logWeight - logFloor) * SURVIVAL_ODDS)));
    cumulative[0] = odds;
    cumulative[1] = SURVIVAL_ODDS;
    return chance.pick(cumulative, 2) == 0
        ? logWeight - Math.log((double) odds / SURVIVAL_ODDS)
        : LogMath.ZERO;
  }

  /** The values of the latest draw. The next one overwrites them. */
  char[] assignment() {
    return state;
  }

  @Override
  public double population(int size) {
    return new Particles(size, state.length, chance).logMeanWeight(conditionals, this);
  }

  /** The same, and passes on each living member with its share of the weight. */
  double population(int size, ObjDoubleConsumer<char[]> members) {
    Particles particles = new Particles(size, state.length, chance);
    double logWeight = particles.logMeanWeight(conditionals, this);
    particles.forEachLiving(members);
    return logWeight;
  }

  /** Chooses one variable, and returns the log of the factor by which the weight changes. */
  double visit(Conditional conditional, char[] assignment) {
    visits++;
    nanos += conditional.nanos();
    int states = conditional.states();
    conditional.logProducts(assignment, logs);
    double most = LogMath.ZERO;
    int likeliest = 0;
    int allowed = 0;
    for (int value = 0; value < states; value++) {
      allowed += logs[value] == LogMath.ZERO ? 0 : 1;
      if (logs[value] > most) {
        most = logs[value];
        likeliest = value;
      }
    }
    assignment[conditional.variable()] = (char) likeliest;
    if (allowed <= 1) {
      return allowed == 0
          ? LogMath.ZERO
          : conditional.isSplit() ? most - conditional.logPromised(assignment) : 0;
    }
    long total = 0;
    double sum = 0;
    for (int value = 0; value < states; value++) {
      double relative =
          logs[value] - most > LEAST_EXPONENT ? NegativeExp.of(logs[value] - most) : 0;
      sum += relative;
      total += logs[value] == LogMath.ZERO ? 0 : (long) (relative * TOP_ODDS) + 1;
      cumulative[value] = total;
    }
    int chosen = chance.pick(cumulative, states);
    assignment[conditional.variable()] = (char) chosen;
    double odds = (double) (cumulative[chosen] - (chosen == 0 ? 0 : cumulative[chosen - 1]));
    if (conditional.isSplit()) {
      return logs[chosen] - conditional.logPromised(assignment) + Math.log((double) total / odds);
    }
    // An unsplit bucket's message is the sum itself, so only the rounding of the odds is left.
    double exponent = logs[chosen] - most;
    double ratio =
        exponent > LEAST_EXPONENT ? NegativeExp.of(exponent) * (double) total / (odds * sum) : 0;
    return Math.abs(ratio - 1) < 1e-9
        ? ratio - 1
        : exponent + Math.log((double) total / (odds * sum));
  }

  @Override
  public long visits() {
    return visits;
  }

  @Override
  public double nanos() {
    return nanos;
  }
}
