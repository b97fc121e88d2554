package org.partita.estimator.internal.bracket;

import jakarta.inject.Inject;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.partita.api.RefusalException;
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

  /** A source's refusal stands only if no other source can serve. */
  @Override
  public Estimation prepare() {
    Map<String, WeightSource> sources = new TreeMap<>();
    List<RefusalException> refusals = new ArrayList<>();
    for (WeightSource.Factory factory : factories) {
      try {
        factory.create(setup).ifPresent(source -> sources.put(factory.name(), source));
      } catch (RefusalException e) {
        refusals.add(e);
      }
    }
    if (sources.isEmpty()) {
      throw refusals.get(0);
    }
    return new Bracket(setup, sources);
  }
}
