package org.partita.estimator.internal;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedSet;
import java.util.TreeSet;
import org.partita.api.Approach;
import org.partita.api.Estimate;
import org.partita.api.Trace;
import org.partita.api.internal.text.Numbers;
import org.partita.estimator.internal.problem.Problem;

/**
 * Joins the results of a band's rows into one, which has the last row's interval and the weakest
 * row's guarantee.
 */
final class BandResult {
  private BandResult() {}

  static Result of(Problem problem, List<Result> rows, Trace trace) {
    List<Estimate> estimates = rows.stream().map(Result::estimate).toList();
    Result last = rows.get(rows.size() - 1);
    Approach weakest =
        estimates.stream()
            .map(Estimate::approach)
            .reduce((a, b) -> a.guarantee().compareTo(b.guarantee()) > 0 ? a : b)
            .orElseThrow();
    Estimate whole =
        new Estimate(
            last.estimate().lnZ(),
            last.estimate().lnZLow(),
            last.estimate().lnZHigh(),
            estimates.stream().allMatch(Estimate::converged),
            last.estimate().question(),
            new Approach(
                weakest.method(),
                weakest.sampler(),
                weakest.choice(),
                weakest.guarantee(),
                estimates.stream().allMatch(estimate -> estimate.approach().lowerEndProven()),
                weakest.evidence(),
                Optional.empty()),
            last.estimate().cost(),
            trace,
            warnings(problem, estimates));
    return last.with(whole, rows, Optional.empty());
  }

  /** Each warning once, with the first beta that it concerns unless it concerns all. */
  private static List<String> warnings(Problem problem, List<Estimate> rows) {
    Map<String, SortedSet<Integer>> concerned = new LinkedHashMap<>();
    for (int row = 0; row < rows.size(); row++) {
      for (String warning : rows.get(row).warnings()) {
        concerned.computeIfAbsent(warning, key -> new TreeSet<>()).add(row);
      }
    }
    List<String> warnings = new ArrayList<>();
    concerned.forEach(
        (warning, indices) ->
            warnings.add(
                indices.size() == rows.size()
                    ? warning
                    : "At beta = "
                        + Numbers.brief(problem.betas().get(indices.first()))
                        + (indices.size() == 1 ? "" : " and " + (indices.size() - 1) + " more")
                        + ": "
                        + warning));
    return warnings;
  }
}
