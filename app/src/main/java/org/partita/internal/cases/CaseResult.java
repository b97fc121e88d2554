package org.partita.internal.cases;

import java.util.Optional;
import org.partita.estimator.internal.Result;

/**
 * What became of one case.
 *
 * @param reason why there is no result, as sentences; empty if there is one
 */
public record CaseResult(Optional<Result> result, String reason) {
  public static final CaseResult STOPPED =
      unanswered("The run was stopped first. Allow more time.");

  public static CaseResult of(Result result) {
    return new CaseResult(Optional.of(result), "");
  }

  public static CaseResult unanswered(String reason) {
    return new CaseResult(Optional.empty(), reason);
  }
}
