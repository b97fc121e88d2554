package org.partita.internal.checkpoint;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.partita.estimator.internal.problem.Settings;
import org.partita.estimator.internal.run.RunLog;
import org.partita.estimator.internal.run.TaskRunner;

/**
 * Turns one journal of an earlier format into today's records. Nothing else in a run knows what
 * that format holds.
 */
public interface EarlierFormat {
  /** Builds a part of the run that has some other settings, runner and log. */
  interface Wiring {
    <P> P part(Class<P> type, Settings settings, TaskRunner runner, RunLog log);
  }

  /** What the run that began a journal fixed for all later ones. */
  record Origin(long seed, Settings.FirstRun firstRun, Map<String, String> problem) {}

  /** Takes in a record, or throws {@link IllegalArgumentException} if it is malformed. */
  void read(String record);

  /** Empty if no record was read. {@code present} describes the problem that is asked now. */
  Optional<Origin> origin(Map<String, String> present);

  /** The work in the records that were read. */
  List<RunLog.Entry> entries(Settings settings, Wiring wiring);

  /**
   * An entry of the present format, under today's name if an earlier release converted it under
   * another.
   */
  RunLog.Entry renamed(RunLog.Entry entry);
}
