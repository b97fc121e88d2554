package org.partita.spark.internal;

import com.google.common.base.Throwables;
import org.partita.api.RefusalException;

/** Finds what went wrong under the layers of exceptions that Spark wraps around it. */
final class Failures {
  private Failures() {}

  static RefusalException ofJob(Exception failure) {
    RefusalException refusal =
        new RefusalException(
            "Spark could not finish a task: "
                + reason(failure)
                + "\nWith --checkpoint, the same command goes on from the last saved task.");
    refusal.initCause(failure);
    return refusal;
  }

  /** One line, since Spark's messages go on to a stack trace. */
  static String reason(Throwable failure) {
    return Throwables.getRootCause(failure).toString().lines().findFirst().orElse("");
  }
}
