package org.partita.estimator.internal.run;

import jakarta.inject.Inject;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.partita.api.Listener;
import org.partita.api.Progress;

/** Tells the listener how a run is going, and keeps the history of its interval. */
public final class ProgressReporter {
  private static final int MOST_HISTORY = 2000;

  private final Listener listener;
  private final Stopwatch stopwatch;
  private List<Progress> history = new ArrayList<>();

  @Inject
  public ProgressReporter(Observer observer, Stopwatch stopwatch) {
    this.listener = observer.listener();
    this.stopwatch = stopwatch;
  }

  /** The listener of one run, which may differ from the one that the injector binds. */
  public record Observer(Listener listener) {}

  /** Whether the time is up, or the listener has asked to stop. */
  public boolean mustStop() {
    return stopwatch.seconds() >= stopwatch.limitSeconds() || listener.wantsStop();
  }

  /** Reports on a method that has no interval until it ends. */
  public void report(String phase, double since, double share) {
    report(phase, since, share, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
  }

  /**
   * Reports an interval.
   *
   * @param since the stopwatch's time when the work began
   * @param share how much of that work is done, or NaN if that is unknown
   */
  public void report(String phase, double since, double share, double low, double high) {
    double now = stopwatch.seconds();
    double left =
        Math.max(0, Math.min((now - since) * (1 - share) / share, stopwatch.limitSeconds() - now));
    Progress progress =
        new Progress(phase, now, Double.isFinite(left) ? left : Double.NaN, low, high);
    if (Double.isFinite(low) || Double.isFinite(high)) {
      if (history.size() == MOST_HISTORY) {
        history =
            IntStream.range(0, MOST_HISTORY / 2)
                .mapToObj(i -> history.get(2 * i))
                .collect(Collectors.toCollection(ArrayList::new));
      }
      history.add(progress);
    }
    listener.onProgress(progress);
  }

  public List<Progress> history() {
    return List.copyOf(history);
  }
}
