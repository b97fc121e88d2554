package org.partita.estimator.internal.bracket;

import jakarta.inject.Inject;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import org.partita.api.RefusalException;
import org.partita.estimator.internal.exact.ClosedForm;
import org.partita.estimator.internal.problem.Estimation;
import org.partita.estimator.internal.problem.Method;
import org.partita.estimator.internal.source.SourceSetup;
import org.partita.estimator.internal.source.WeightSource;

/** The bracket as a method: it makes a {@link Bracket} from the sources that can serve a run. */
public final class BracketMethod implements Method {
  private final SourceSetup setup;
  private final ClosedForm closedForm;
  private final Set<WeightSource.Factory> factories;

  @Inject
  public BracketMethod(
      SourceSetup setup, ClosedForm closedForm, Set<WeightSource.Factory> factories) {
    this.setup = setup;
    this.closedForm = closedForm;
    this.factories = factories;
  }

  /** A source's refusal of a row stands only if no other source can give ends for that row. */
  @Override
  public Estimation prepare() {
    Map<Integer, Estimation.Outcome> known = new TreeMap<>();
    List<Integer> open = new ArrayList<>();
    for (int row = 0; row < setup.problem().betas().size(); row++) {
      int index = row;
      closedForm
          .of(setup.problem().row(row))
          .ifPresentOrElse(outcome -> known.put(index, outcome), () -> open.add(index));
    }
    Map<String, List<WeightSource>> byName = new TreeMap<>();
    Map<Integer, RefusalException> refusals = new TreeMap<>();
    factories.forEach(
        factory -> byName.put(factory.name(), factory.create(setup, open, refusals::putIfAbsent)));
    Sources sources = new Sources(setup, byName);
    for (int row : open) {
      if (sources.serving(row).values().stream().noneMatch(WeightSource::givesEndsAsItGoes)) {
        RefusalException refusal = Objects.requireNonNull(refusals.get(row));
        throw setup.problem().isBand()
            ? new RefusalException(
                setup.problem().row(row).about(String.valueOf(refusal.getMessage())))
            : refusal;
      }
    }
    return new Bracket(setup, sources, known);
  }
}
