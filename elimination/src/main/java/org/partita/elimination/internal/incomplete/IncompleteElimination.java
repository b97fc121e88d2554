package org.partita.elimination.internal.incomplete;

import java.nio.IntBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.partita.api.internal.Cancellation;
import org.partita.api.internal.Rounding;
import org.partita.api.internal.elimination.Proposals;
import org.partita.elimination.internal.tables.LogTable;

/**
 * Builds a distribution q close to a model's, by variable elimination that drops small terms. It
 * does for discrete variables what an incomplete Cholesky factorisation does for Gaussian ones
 * (Meijerink and van der Vorst, 1977; Tjelmeland and Austad, 2012).
 *
 * <p>It assumes nothing, but q is close only where influence fades with distance. It guarantees
 * that q is positive wherever the model's weight f is, and that {@code ln f - ln q} never exceeds
 * the bound that it reports. docs/importance.md has the proof. The cost is linear in the variables,
 * and far less for those whose bucket was seen before.
 */
final class IncompleteElimination {
  private static final double ROUNDING_STEPS = 8;
  private static final double SENT_SHARE = 0.25;
  private static final int MOST_REMEMBERED = 20_000;

  /** Terms this large mean that the build has diverged. */
  private static final double MOST_MAGNITUDE = 1e6;

  private static final double NANOS_PER_VARIABLE = 100;
  private static final double NANOS_PER_SIGNATURE_ENTRY = 5;
  private static final double NANOS_PER_BUCKET = 3000;
  private static final double NANOS_PER_TERM = 150;
  private static final double NANOS_PER_ENTRY = 60;

  private final SiteNetwork network;
  private final Basis[] bases;
  private final int core;
  private final Threshold sent;
  private final TermSums sums = new TermSums();
  private final BucketMerger merger;
  private final @Nullable Delivery[] inboxes;
  private final Neighbourhood neighbourhood;
  private final Map<IntBuffer, Plan> plans = new HashMap<>();
  private final Map<Bucket, Shape> shapes = new HashMap<>();
  private final Map<Terms, Shape.Numbered> contents = new HashMap<>();
  private boolean shares;
  private int forgotAt;
  private int numbers;
  private double nanos;
  private double bytes;

  /** A message on its way, from a variable whose local variables lie at some offsets. */
  record Delivery(Shape.Message message, int sender, int[] offsets, @Nullable Delivery next) {
    int variable(int index) {
      return sender + offsets[message.variables()[index]];
    }
  }

  /** What follows from one set of tables and messages. */
  private static final class Plan {
    private final Shape shape;
    private final BucketMerger.Merged merged;
    private int[] lastOffsets = {};

    Plan(Shape shape, BucketMerger.Merged merged) {
      this.shape = shape;
      this.merged = merged;
    }
  }

  private IncompleteElimination(SiteNetwork network, Basis[] bases, Proposals.Recipe recipe) {
    this.network = network;
    this.bases = bases;
    this.core = recipe.core();
    this.shares = network.kinds() <= network.tables() / 64;
    double step =
        shares ? Math.scalb(1.0, Math.getExponent(recipe.tolerance() / ROUNDING_STEPS)) : 0;
    this.sent = new Threshold(SENT_SHARE * recipe.tolerance(), step);
    this.merger = new BucketMerger(new Threshold(recipe.tolerance(), step), sums);
    this.inboxes = new Delivery[network.variables()];
    this.neighbourhood = new Neighbourhood(network);
  }

  /**
   * @throws Proposals.GaveUp if the build passes a limit, or diverges
   */
  static Factorisation build(
      SiteNetwork network, Basis[] bases, Proposals.Recipe recipe, Proposals.Limits limits) {
    return new IncompleteElimination(network, bases, recipe).run(limits);
  }

  private Factorisation run(Proposals.Limits limits) {
    int variables = network.variables();
    Conditional[] conditionals = new Conditional[variables];
    int[][] offsets = new int[variables][];
    bytes = 8.0 * variables;
    double estimate = 0;
    double bound = 0;
    double partialSums = 0;
    double laneNanos = 0;
    for (int v = 0; v < variables; v++) {
      if (v % 64 == 0) {
        Cancellation.check();
      }
      Plan plan = plan(v);
      Shape shape = plan.shape;
      if (shape.use()) {
        bytes += shape.conditional().bytes();
        nanos += 4 * shape.conditional().bytes();
      }
      conditionals[v] = shape.conditional();
      offsets[v] = offsets(plan, v);
      for (Shape.Message message : shape.messages()) {
        int receiver = v + offsets[v][message.variables()[0]];
        inboxes[receiver] = new Delivery(message, v, offsets[v], inboxes[receiver]);
      }
      inboxes[v] = null;
      estimate += plan.merged.mean() + shape.sum().mean();
      bound += plan.merged.excess() + shape.sum().excess() + conditionals[v].shortfall();
      partialSums += Math.abs(bound);
      laneNanos += conditionals[v].nanos();
      limits.check(nanos + NANOS_PER_TERM * sums.additions(), bytes, (v + 1.0) / variables);
    }
    return new Factorisation(
        conditionals,
        offsets,
        network.logConstant() + estimate,
        network.logConstant() + bound + Rounding.inSum(partialSums) + network.allowance(),
        nanos + NANOS_PER_TERM * sums.additions(),
        laneNanos,
        bytes);
  }

  private Plan plan(int variable) {
    neighbourhood.gather(variable, inboxes[variable]);
    nanos += NANOS_PER_VARIABLE;
    if (!shares) {
      return newPlan();
    }
    IntBuffer signature = neighbourhood.signature(bases);
    nanos += NANOS_PER_SIGNATURE_ENTRY * signature.limit();
    Plan plan = plans.get(signature);
    if (plan == null) {
      plan = newPlan();
      plans.put(IntBuffer.wrap(Arrays.copyOf(signature.array(), signature.limit())), plan);
      if (plans.size() == MOST_REMEMBERED) {
        // Disorder makes every bucket differ, and then it is a waste to remember them.
        shares = variable - forgotAt > 1.2 * shapes.size();
        forgotAt = variable;
        plans.clear();
        shapes.clear();
        contents.clear();
      }
    }
    return plan;
  }

  private Plan newPlan() {
    List<LogTable> tables = neighbourhood.tables();
    List<BucketMerger.Part> messages = new ArrayList<>(neighbourhood.messages());
    BucketMerger.Merged merged = merger.merge(neighbourhood.bases(bases), tables, messages);
    nanos += NANOS_PER_BUCKET;
    for (LogTable table : tables) {
      nanos += NANOS_PER_ENTRY * table.logs().length;
    }
    Bucket bucket = merged.bucket();
    return new Plan(shares ? shapes.computeIfAbsent(bucket, this::shape) : shape(bucket), merged);
  }

  private Shape shape(Bucket bucket) {
    if (!(bucket.terms().magnitude() < MOST_MAGNITUDE)) {
      throw new Proposals.GaveUp(Proposals.Obstacle.DIVERGED, Double.POSITIVE_INFINITY);
    }
    BucketSum sum = BucketSum.of(bucket, core, sent, sums);
    nanos += NANOS_PER_BUCKET + NANOS_PER_ENTRY * sum.entries();
    return new Shape(
        bucket,
        sum,
        terms ->
            shares
                ? contents.computeIfAbsent(terms, key -> new Shape.Numbered(terms, numbers++))
                : new Shape.Numbered(terms, numbers++));
  }

  /** Where the bucket's variables lie. In a regular order, many variables share one array. */
  private int[] offsets(Plan plan, int variable) {
    int[] locals = plan.merged.variables();
    int[] offsets = new int[locals.length];
    for (int i = 0; i < offsets.length; i++) {
      offsets[i] = neighbourhood.variable(locals[i]) - variable;
    }
    if (!Arrays.equals(offsets, plan.lastOffsets)) {
      plan.lastOffsets = offsets;
      bytes += 16 + Integer.BYTES * offsets.length;
    }
    return plan.lastOffsets;
  }
}
