package org.partita.benchmarks.soak;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import org.partita.Partita;
import org.partita.api.Estimate;
import org.partita.api.Listener;

/**
 * Everything about one run, as a function of its seed.
 *
 * @param progressLimit the number of progress reports after which the run is stopped
 */
record SoakCase(
    long seed,
    ModelFamily family,
    Magnitude magnitude,
    TinyModel model,
    Betas betas,
    MethodChoice method,
    double epsilon,
    int progressLimit) {
  private static final int USUAL_PROGRESS_LIMIT = 2000;
  private static final int LATEST_EARLY_STOP = 8;

  static SoakCase of(long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    // With a stream for the method, a new row in its table leaves each seed's model as it was.
    SplittableRandom forMethod = random.split();
    ModelFamily family = Draws.oneOf(random, List.of(ModelFamily.values()));
    Magnitude magnitude = Draws.byShare(random, List.of(Magnitude.values()), Magnitude::share);
    double scale = magnitude.drawScale(random);
    Betas betas = Betas.draw(random, family, magnitude.betaUnit(scale, family.hasWeights()));
    TinyModel model = family.draw(random, new Weights(random, magnitude, scale, betas.beta()));
    MethodChoice method = MethodChoice.draw(forMethod, family);
    return new SoakCase(
        seed,
        family,
        magnitude,
        model,
        betas,
        method,
        forMethod.nextInt(20, 51) / 100.0,
        method.stopsEarly() ? 1 + forMethod.nextInt(LATEST_EARLY_STOP) : USUAL_PROGRESS_LIMIT);
  }

  /** Asks Partita, with the model's files in a folder that the caller removes. */
  Estimate ask(Partita base, Path folder, Listener listener) throws IOException {
    Partita run = betas.applyTo(model.loader().load(base, folder));
    return method.solver().apply(run.epsilon(epsilon).seed(seed).listener(listener));
  }

  Truth truth() {
    Truth lnZ = Truth.lnZ(model.levels(), betas.beta());
    return betas.fromBeta().isPresent()
        ? lnZ.minus(Truth.lnZ(model.levels(), betas.fromBeta().getAsDouble()))
        : lnZ;
  }

  String summary() {
    return String.format(
        Locale.ROOT,
        "seed %d: %s, %s, %s, %s, epsilon %s",
        seed,
        family,
        magnitude,
        betas,
        method.name(),
        epsilon);
  }
}
