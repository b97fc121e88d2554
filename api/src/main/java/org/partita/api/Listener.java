package org.partita.api;

/** Follows a run, on the thread that started it. */
@FunctionalInterface
public interface Listener {
  void onProgress(Progress progress);

  /** Asked many times a second; true ends the run as a time limit would. */
  default boolean wantsStop() {
    return false;
  }
}
