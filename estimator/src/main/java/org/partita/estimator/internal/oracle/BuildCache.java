package org.partita.estimator.internal.oracle;

import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.FutureTask;
import java.util.function.BiPredicate;
import org.partita.api.internal.Cancellation;
import org.partita.estimator.internal.run.ExecutorRunner;

/** Values that are slow to build. Tasks that ask for the same one at once share one build. */
final class BuildCache<K, V> {
  private final Map<K, FutureTask<V>> builds = new HashMap<>();
  private final Map<K, V> finished = new HashMap<>();

  /** The value of a key. Asking for it frees the others that the predicate does not keep. */
  V get(K key, BiPredicate<K, V> keep, Callable<V> builder) {
    while (true) {
      FutureTask<V> build = start(key, keep, builder);
      build.run();
      try {
        return finish(key, build, ExecutorRunner.await(build, () -> false));
      } catch (CancellationException cancelled) {
        // The task that was building it is no longer wanted. This one may still be.
        forget(key, build);
        Cancellation.check();
      } catch (RuntimeException | OutOfMemoryError failure) {
        forget(key, build);
        throw failure;
      }
    }
  }

  private synchronized FutureTask<V> start(K key, BiPredicate<K, V> keep, Callable<V> builder) {
    finished
        .entrySet()
        .removeIf(
            other -> !other.getKey().equals(key) && !keep.test(other.getKey(), other.getValue()));
    V known = finished.get(key);
    return known != null
        ? new FutureTask<>(() -> known)
        : builds.computeIfAbsent(key, absent -> new FutureTask<>(builder));
  }

  private synchronized V finish(K key, FutureTask<V> build, V value) {
    if (builds.remove(key, build)) {
      finished.put(key, value);
    }
    return value;
  }

  private synchronized void forget(K key, FutureTask<V> build) {
    builds.remove(key, build);
  }
}
