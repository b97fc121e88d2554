package org.partita.estimator.internal.bracket;

import jakarta.inject.Inject;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.partita.estimator.internal.problem.Estimation;
import org.partita.estimator.internal.problem.Method;

/** The bracket as a method: it makes a {@link Bracket} from the sources that can serve a run. */
public final class BracketMethod implements Method {
  private final BracketSetup setup;
  private final Set<WeightSource.Factory> factories;

  @Inject
  public BracketMethod(BracketSetup setup, Set<WeightSource.Factory> factories) {
    this.setup = setup;
    this.factories = factories;
  }

  @Override
  public Estimation prepare() {
    Map<String, WeightSource> sources = new TreeMap<>();
    factories.forEach(
        factory -> factory.create(setup).ifPresent(source -> sources.put(factory.name(), source)));
    return new Bracket(setup, sources);
  }
}
