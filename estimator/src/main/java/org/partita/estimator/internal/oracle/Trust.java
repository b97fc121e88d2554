package org.partita.estimator.internal.oracle;

import jakarta.inject.Inject;
import java.util.ArrayList;
import java.util.List;
import org.partita.api.Guarantee;
import org.partita.estimator.internal.problem.Problem;

/** Says which parts of a run are Partita's own, so that a result from them counts as proven. */
public final class Trust {
  private final Problem problem;
  private final Samplers samplers;
  private final Replacements replacements;

  @Inject
  public Trust(Problem problem, Samplers samplers, Replacements replacements) {
    this.problem = problem;
    this.samplers = samplers;
    this.replacements = replacements;
  }

  /** Whether the model, a sampler and the random numbers that drive it are all Partita's own. */
  public boolean trusts(String sampler) {
    return problem.builtIn()
        && replacements.streams() == null
        && !sampler.equals(SamplerRef.REPLACED_ORACLE)
        && samplers.isBuiltIn(sampler);
  }

  /**
   * The best that samples from an oracle can be called, if its own claim deserves {@code claim}.
   */
  public Guarantee ofSamples(String sampler, Guarantee claim) {
    return trusts(sampler) && replacements.byName().isEmpty()
        ? claim
        : weakest(claim, Guarantee.ASSUMED);
  }

  /** The best that anything computed from the model's own claims can be called. */
  public Guarantee ofModel() {
    return problem.builtIn() ? Guarantee.EXACT : Guarantee.ASSUMED;
  }

  /** The best that Partita's own draws from the model's tables can be called. */
  public Guarantee ofOwnDraws() {
    return problem.builtIn() && !hasReplacements() ? Guarantee.PROVEN : Guarantee.ASSUMED;
  }

  public boolean hasReplacements() {
    return !replacements.byName().isEmpty();
  }

  public String caveatForOwnDraws() {
    return caveat(hasReplacements() ? List.of(SamplerRef.REPLACED_ORACLE) : List.of());
  }

  public static Guarantee weakest(Guarantee a, Guarantee b) {
    return a.compareTo(b) >= 0 ? a : b;
  }

  /** A sentence that names the claims of others on which a result rests, or nothing. */
  public String caveat(List<String> used) {
    List<String> claimants = new ArrayList<>();
    if (!problem.builtIn()) {
      claimants.add("the model '" + problem.model().description().name() + "'");
    }
    used.stream()
        .distinct()
        .filter(name -> !name.equals(SamplerRef.REPLACED_ORACLE) && !samplers.isBuiltIn(name))
        .forEach(name -> claimants.add("the plug-in sampler '" + name + "'"));
    if (!used.isEmpty()) {
      replacements.byName().keySet().forEach(part -> claimants.add("the replaced " + part));
    }
    return claimants.isEmpty()
        ? ""
        : " This rests on the own claims of " + String.join(" and ", claimants) + ".";
  }
}
