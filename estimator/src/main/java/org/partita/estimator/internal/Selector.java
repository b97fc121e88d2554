package org.partita.estimator.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.partita.api.BadInputException;
import org.partita.api.Chains;
import org.partita.api.Guarantee;
import org.partita.api.Interval;
import org.partita.api.Model;
import org.partita.api.Offer;
import org.partita.api.Oracle;
import org.partita.api.RefusalException;
import org.partita.api.internal.Numbers;
import org.partita.api.internal.Task;

/**
 * Chooses oracles and kernels: a proof first, then the least counted work. It never reads the
 * clock.
 */
final class Selector {
  private static final int PROBE_DRAWS = 3;
  private static final int PROBE_BETAS = 5;
  private static final double PROBE_NANOS = 2e7;
  private static final int LEAST_PROBE_SWEEPS = 64;

  /**
   * A sampler that the user names, or whose proof is required, is given this many times longer to
   * coalesce.
   */
  private static final int INSISTENCE = 32;

  private static final int LEAST_EXACT_SWEEPS = 8;
  private static final double MEASURING_NANOS = 2e10;

  /** An oracle, or the reasons why there is none. */
  record Found(Optional<Supply> supply, List<String> reasons) {
    Supply orRefuse(String wayOn) {
      return supply.orElseThrow(
          () ->
              new RefusalException(
                  "No sampler can meet the total-variation budget:\n  "
                      + String.join("\n  ", reasons)
                      + "\n"
                      + wayOn));
    }
  }

  private final Run run;
  private final Samplers samplers;
  private final boolean modelIsBuiltIn;
  private final Workshop workshop;
  private final String wanted;

  Selector(Run run, Samplers samplers, boolean modelIsBuiltIn) {
    this.run = run;
    this.samplers = samplers;
    this.modelIsBuiltIn = modelIsBuiltIn;
    this.workshop = run.workshop;
    this.wanted = run.settings.sampler();
  }

  boolean isAutomatic() {
    return wanted.equals(Settings.AUTO);
  }

  /** Whether results from a sampler rest on Partita's own code alone. */
  boolean trusts(String sampler) {
    return modelIsBuiltIn && samplers.isBuiltIn(sampler);
  }

  /** A sentence that names the claims of plug-ins on which a result rests, or nothing. */
  String caveat(List<String> used) {
    List<String> claimants =
        Stream.concat(
                modelIsBuiltIn
                    ? Stream.empty()
                    : Stream.of("the model '" + workshop.model.description().name() + "'"),
                used.stream()
                    .distinct()
                    .filter(name -> !samplers.isBuiltIn(name))
                    .map(name -> "the plug-in sampler '" + name + "'"))
            .toList();
    return claimants.isEmpty()
        ? ""
        : " This rests on the own claims of " + String.join(" and ", claimants) + ".";
  }

  /** A plug-in is used when it is named, or when the model is a plug-in's too. */
  private Stream<Workshop.Source> automatic(Interval betas) {
    return samplers.names().stream()
        .filter(name -> samplers.isBuiltIn(name) || !modelIsBuiltIn)
        .map(name -> new Workshop.Source(name, betas, 0))
        .filter(source -> !(workshop.offer(source) instanceof Offer.Declined));
  }

  private List<Workshop.Source> candidates(Interval betas) {
    if (isAutomatic()) {
      return automatic(betas).toList();
    }
    Workshop.Source source = new Workshop.Source(wanted, betas, 0);
    if (workshop.offer(source) instanceof Offer.Declined declined) {
      throw new BadInputException(
          "The sampler '"
              + wanted
              + "' declines this model: "
              + declined.reason()
              + ". These accept it: "
              + automatic(betas).map(Workshop.Source::sampler).collect(Collectors.joining(", "))
              + ".");
    }
    return List.of(source);
  }

  /** Whether the sampler that the user named, if any, accepts a range. */
  boolean accepts(Interval betas) {
    return isAutomatic()
        || !(workshop.offer(new Workshop.Source(wanted, betas, 0)) instanceof Offer.Declined);
  }

  /**
   * The named sampler if it is a kernel, and otherwise the kernel that decorrelates for the least
   * work.
   */
  Optional<Workshop.Source> kernel(Interval betas) {
    Predicate<Workshop.Source> isChain = source -> workshop.offer(source) instanceof Offer.Chain;
    return (!isAutomatic() && isChain.test(candidates(betas).get(0))
            ? candidates(betas).stream()
            : automatic(betas).filter(isChain))
        .min(
            Comparator.comparingDouble(
                source -> workshop.kernel(source).sweepCost() * workshop.kernel(source).inertia()));
  }

  /**
   * The best oracle for a range of beta.
   *
   * @param batch how many samples are drawn at a time
   * @param mostCost the counted nanoseconds for a batch, above which an oracle is of no use
   */
  Found oracle(Interval betas, double distance, int batch, double mostCost) {
    List<Workshop.Source> sources = candidates(betas);
    if (workshop.mixing.mode() != Mixing.Mode.PROVEN) {
      sources = kernel(betas).filter(source -> isAutomatic()).map(List::of).orElse(sources);
    }
    List<String> reasons = new ArrayList<>();
    List<Supply> supplies = new ArrayList<>();
    List<Supply> unprobed = new ArrayList<>();
    for (Workshop.Source source : sources) {
      Supply supply = quote(source, distance);
      objection(supply, distance)
          .ifPresentOrElse(
              reason -> reasons.add(source.sampler() + ": " + reason),
              () -> (supply.quote().sweeps() == 0 ? unprobed : supplies).add(supply));
    }
    double toBeat =
        supplies.stream()
            .filter(supply -> supply.guarantee() == Guarantee.PROVEN)
            .mapToDouble(supply -> supply.cost(batch))
            .reduce(mostCost, Math::min);
    dropAbove(toBeat, batch, unprobed, reasons);
    probe(unprobed, distance, supplies, reasons);
    dropAbove(mostCost, batch, supplies, reasons);
    Optional<Supply> best =
        supplies.stream()
            .min(
                Comparator.comparing(Supply::guarantee)
                    .thenComparingDouble(supply -> supply.cost(batch)));
    return new Found(
        best, sources.isEmpty() ? List.of("every sampler declines this model") : reasons);
  }

  private static void dropAbove(
      double cost, int batch, List<Supply> supplies, List<String> reasons) {
    List<Supply> costly = supplies.stream().filter(supply -> supply.cost(batch) > cost).toList();
    costly.forEach(supply -> reasons.add(supply.sampler() + ": its samples would take too long"));
    supplies.removeAll(costly);
  }

  private Supply quote(Workshop.Source offered, double distance) {
    boolean isChain = workshop.offer(offered) instanceof Offer.Chain;
    Workshop.Source source =
        isChain && workshop.mixing.mode() == Mixing.Mode.MEASURED ? measured(offered) : offered;
    Oracle.Quote quote = workshop.oracle(source).quote(source.betas(), distance);
    Guarantee byMode = isChain ? workshop.mixing.mode().guarantee : Guarantee.PROVEN;
    Guarantee guarantee =
        byMode == Guarantee.PROVEN && !trusts(source.sampler()) ? Guarantee.ASSUMED : byMode;
    return new Supply(
        source,
        quote,
        guarantee,
        isChain,
        quote.sweeps() == 0 ? LEAST_EXACT_SWEEPS : (double) quote.sweeps());
  }

  private Optional<String> objection(Supply supply, double distance) {
    Oracle.Quote quote = supply.quote();
    Interval betas = supply.source().betas();
    if (!(quote.distance() <= distance)) {
      return Optional.of(
          "it declares a distance of "
              + Numbers.brief(quote.distance())
              + ", and the budget allows "
              + Numbers.brief(distance));
    } else if (quote.sweeps() == Long.MAX_VALUE) {
      return Optional.of(
          workshop.mixing.mode() == Mixing.Mode.MEASURED
              ? "its chains did not settle in the pilot"
              : "no mixing bound covers beta "
                  + (betas.width() == 0 ? "= " : "from " + Numbers.brief(betas.low()) + " to ")
                  + Numbers.brief(betas.high()));
    } else if (quote.sweeps() > workshop.mixing.maxSweeps()) {
      return Optional.of(
          "it needs "
              + quote.sweeps()
              + " sweeps for each sample, and mixing.max-sweeps is "
              + workshop.mixing.maxSweeps());
    } else if (run.settings.accuracy().requireProof() && supply.guarantee() != Guarantee.PROVEN) {
      return Optional.of(
          "its answer would be " + supply.guarantee().label() + ", and a proof is required");
    }
    return Optional.empty();
  }

  /** Tries samplers of random running time on streams of their own, which no estimate uses. */
  private void probe(
      List<Supply> unprobed, double distance, List<Supply> supplies, List<String> reasons) {
    boolean insists = !isAutomatic() || run.settings.accuracy().requireProof();
    List<Probe> probes =
        unprobed.stream()
            .map(
                supply -> {
                  double cap =
                      (insists ? INSISTENCE : 1)
                          * Math.max(LEAST_PROBE_SWEEPS, PROBE_NANOS / supply.quote().sweepCost());
                  return new Probe(
                      supply.source(), distance, (int) Math.min(cap, workshop.mixing.maxSweeps()));
                })
            .toList();
    double[] sweeps = run.evaluate(probes);
    for (int i = 0; i < sweeps.length; i++) {
      Supply supply = unprobed.get(i);
      if (Double.isFinite(sweeps[i])) {
        supplies.add(
            new Supply(supply.source(), supply.quote(), supply.guarantee(), false, sweeps[i]));
      } else {
        reasons.add(
            supply.sampler()
                + ": a trial sample did not coalesce within "
                + probes.get(i).cap
                + " sweeps"
                + (probes.get(i).cap == workshop.mixing.maxSweeps()
                    ? ", the limit mixing.max-sweeps"
                    : ""));
      }
    }
  }

  private Workshop.Source measured(Workshop.Source source) {
    int mostSweeps =
        (int)
            Math.min(
                workshop.mixing.maxSweeps(),
                MEASURING_NANOS / Chains.LANES / workshop.kernel(source).sweepCost());
    double[] betas = trialBetas(workshop.model, source.betas());
    List<Measurement> pilots =
        IntStream.range(0, betas.length)
            .mapToObj(i -> new Measurement(source, betas[i], i, mostSweeps))
            .toList();
    return new Workshop.Source(
        source.sampler(), source.betas(), Arrays.stream(run.evaluate(pilots)).max().orElseThrow());
  }

  private static double[] trialBetas(Model model, Interval betas) {
    return betas.width() == 0
        ? Meter.repeated(betas.low(), PROBE_DRAWS)
        : Schedule.evenKnots(model, betas.high(), betas.low(), PROBE_BETAS - 1);
  }

  /** The mean sweeps of a few trial samples, or infinity if one passes the cap. */
  record Probe(Workshop.Source source, double distance, int cap) implements Task<Workshop> {
    @Override
    public String label() {
      return "probe " + source.sampler();
    }

    @Override
    public double[] run(Workshop workshop) {
      Meter meter =
          new Meter(
              workshop, workshop.stream(Workshop.Purpose.PROBE, source.sampler().hashCode(), 0));
      double[] betas = trialBetas(workshop.model, source.betas());
      double sweeps;
      try {
        sweeps =
            (double) meter.draw(source, new Oracle.Request(betas, distance, cap, false)).sweeps()
                / betas.length;
      } catch (RefusalException tooSlow) {
        sweeps = Double.POSITIVE_INFINITY;
        meter.addSweeps(2.0 * cap);
      }
      return Packed.pack(meter.reading(), new double[] {sweeps});
    }
  }

  private record Measurement(Workshop.Source source, double beta, int index, int mostSweeps)
      implements Task<Workshop> {
    @Override
    public String label() {
      return "measure " + source.sampler() + " " + index;
    }

    @Override
    public double[] run(Workshop workshop) {
      UniformRandomProvider random = workshop.stream(Workshop.Purpose.MIXING, index, 0);
      Meter meter = new Meter(workshop, random);
      double time =
          Autocorrelation.sweepsPerSample(
              workshop.model, workshop.kernel(source), beta, mostSweeps, random, meter::addSweeps);
      return Packed.pack(meter.reading(), new double[] {time});
    }
  }
}
