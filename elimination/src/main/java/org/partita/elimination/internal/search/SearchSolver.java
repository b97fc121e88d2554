package org.partita.elimination.internal.search;

import java.math.BigInteger;
import java.util.Optional;
import org.partita.api.Interval;
import org.partita.api.Model;
import org.partita.api.internal.elimination.Elimination;
import org.partita.api.internal.elimination.ExactJob;
import org.partita.api.internal.elimination.ExactMarginals;
import org.partita.api.internal.elimination.ExactSolver;
import org.partita.api.internal.elimination.Parallel;
import org.partita.api.internal.elimination.SharedTables;

/**
 * Search with caching as an exact solver. It serves every model with zeros, and projected formulas.
 * It cannot predict its cost, so it runs under a cap, and goes on from there under the next.
 */
public final class SearchSolver implements ExactSolver {
  private static final long serialVersionUID = 1;
  private static final double SETUP_NANOS_PER_ENTRY = 500;
  private static final double BYTES_PER_ENTRY = 100;

  @Override
  public String name() {
    return "search";
  }

  @Override
  public Optional<ExactJob> offer(SharedTables tables, double beta) {
    Model model = tables.modelAt(beta);
    return Constraints.of(model, beta).map(constraints -> new Job(tables, beta, constraints));
  }

  @Override
  public String evidence(int width) {
    return "A search with a cache of components summed over every allowed state.";
  }

  private record Key(double beta) {}

  private record Job(SharedTables tables, double beta, Constraints constraints)
      implements ExactJob.Capped {
    @Override
    public Elimination.Size setup() {
      return new Elimination.Size(
          SETUP_NANOS_PER_ENTRY * constraints.entries(),
          BYTES_PER_ENTRY * constraints.entries(),
          0);
    }

    @Override
    public boolean looksHopeless() {
      return constraints.isHopeless(tables.modelAt(beta));
    }

    @Override
    public boolean isPromising() {
      return constraints.isPromising(tables.modelAt(beta));
    }

    private SearchedModel searched() {
      return tables.kept(
          new Key(beta),
          SearchedModel.class,
          () -> new SearchedModel(tables.modelAt(beta), beta, PausedSearch.Options.usual()));
    }

    @Override
    public Optional<Elimination.Value> sumWithin(double capNanos, Parallel parallel) {
      return searched().sumWithin(capNanos);
    }

    @Override
    public Optional<Interval> boundsWithin(double capNanos) {
      return searched().boundsWithin(capNanos);
    }

    @Override
    public Optional<BigInteger> countWithin(double capNanos) {
      return searched().countWithin(capNanos);
    }

    @Override
    public Optional<ExactMarginals> marginalsWithin(double capNanos, Parallel parallel) {
      return searched().marginalsWithin(capNanos);
    }
  }
}
