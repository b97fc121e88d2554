package org.partita.elimination.internal.incomplete;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.partita.api.Model;
import org.partita.api.internal.elimination.Proposal;
import org.partita.api.internal.elimination.Proposals;
import org.partita.elimination.internal.tables.ModelTables;

/** Builds proposals for a model at one beta. They share its tables, order and beliefs. */
public final class SiteProposals implements Proposals {
  private static final double MOST_ENTRIES = 0x1p28;
  private static final double NANOS_PER_TABLE = 350;
  private static final double NANOS_PER_ENTRY = 10;
  private static final double NANOS_PER_SITE = 500;
  private static final double BYTES_PER_TABLE = 150;
  private static final double BYTES_PER_SITE = 100;

  private final SiteNetwork network;

  /** A basis for each variable in each phase, by whether phases were sought. */
  private final Map<Boolean, List<Basis[]>> bases = new ConcurrentHashMap<>();

  public SiteProposals(Model model, double beta) {
    this.network = new SiteNetwork(ModelTables.onSites(model, beta));
  }

  /** What the tables and a first, coarse proposal need. Both are infinite if there can be none. */
  public static Limits needs(Model model) {
    ModelTables.Extent extent = ModelTables.extentOnSites(model);
    boolean fits = extent.entries() <= MOST_ENTRIES;
    for (int site = 0; fits && site < model.sites(); site++) {
      fits = model.states(site) <= Lanes.MOST_STATES;
    }
    return fits
        ? new Limits(
            NANOS_PER_TABLE * extent.tables()
                + NANOS_PER_ENTRY * extent.entries() * (extent.tables() == 1 ? model.sites() : 1)
                + NANOS_PER_SITE * model.sites(),
            BYTES_PER_TABLE * extent.tables() + BYTES_PER_SITE * model.sites())
        : Limits.NONE;
  }

  @Override
  public Proposal build(Recipe recipe, Limits limits) {
    List<Basis[]> phases =
        recipe.mixesPhases() && !Phases.mayExist(network) ? List.of() : bases(recipe.mixesPhases());
    int count = phases.size();
    if (recipe.mixesPhases() && count < 2) {
      throw new GaveUp(Obstacle.ONE_PHASE, Double.POSITIVE_INFINITY);
    }
    Limits each = new Limits(limits.nanos() / count, (limits.bytes() - network.bytes()) / count);
    return new Mixture(
        network,
        phases.stream()
            .map(phase -> IncompleteElimination.build(network, phase, recipe, each))
            .toList());
  }

  private List<Basis[]> bases(boolean mixesPhases) {
    return bases.computeIfAbsent(
        mixesPhases,
        mixes -> {
          BeliefPropagation propagation = new BeliefPropagation(network);
          List<Beliefs> beliefs =
              mixes ? Phases.find(network, propagation) : List.of(propagation.fromUniform());
          return beliefs.stream().map(Beliefs::bases).toList();
        });
  }
}
