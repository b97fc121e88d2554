package org.partita.estimator.internal.run;

/**
 * A way to run tasks other than on local threads, found through {@link java.util.ServiceLoader}.
 */
public interface RunnerProvider {
  /** The value of the key {@code runner} that selects it. */
  String name();

  TaskRunner create();
}
