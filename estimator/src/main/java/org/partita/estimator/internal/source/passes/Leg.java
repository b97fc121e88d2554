package org.partita.estimator.internal.source.passes;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.partita.api.Guarantee;
import org.partita.api.Model;
import org.partita.estimator.internal.annealing.Schedule;
import org.partita.estimator.internal.problem.AnnealingRange;
import org.partita.estimator.internal.source.Starts;

/** Rows of a band that one pass can serve, in the order in which an outward pass meets them. */
record Leg(List<Leg.Row> rows, Optional<ProposalAnchor> anchor) {
  Leg(List<Leg.Row> rows) {
    this(rows, Optional.empty());
  }

  /** The leg of one row, with a proposal in the place of the model's anchors. */
  Leg from(ProposalAnchor start) {
    Row row = last();
    return new Leg(
        List.of(new Row(row.index, List.of(start.range()), row.samplers)), Optional.of(start));
  }

  /**
   * A row, and the samplers that it would have by itself.
   *
   * @param ranges one for each anchor that may serve. Only a leg of one row has a choice.
   */
  record Row(int index, List<AnnealingRange> ranges, PassSamplers samplers) {
    Row with(Starts starts) {
      return new Row(index, ranges, samplers.with(starts));
    }

    double beta() {
      return ranges.get(0).to();
    }
  }

  /**
   * The rows that share a pass with one of them, given what is known of their oracles. Those with
   * an oracle go together, and so do those without. Until every trial has ended, all go together,
   * outwards.
   */
  Leg around(int index, List<Starts> starts) {
    List<Row> known = rows.stream().map(row -> row.with(starts.get(row.index))).toList();
    if (known.stream().anyMatch(row -> row.samplers.starts().isPending())) {
      return this;
    }
    Guarantee basis = new Leg(known).row(index).samplers.returnBasis();
    return new Leg(known.stream().filter(row -> row.samplers.returnBasis() == basis).toList());
  }

  Row row(int index) {
    return rows.stream().filter(row -> row.index == index).findFirst().orElseThrow();
  }

  Row last() {
    return rows.get(rows.size() - 1);
  }

  /**
   * Whether a stored pass could serve this leg. Another epsilon or another version may have grouped
   * the rows differently.
   */
  boolean fits(Pass pass) {
    AnnealingRange theirs = pass.range();
    return last().ranges.stream()
            .anyMatch(
                range ->
                    range.anchor() == theirs.anchor()
                        && range.from() == theirs.from()
                        && range.to() == theirs.to())
        && rows.stream()
            .allMatch(
                row -> Arrays.stream(pass.schedule().knots()).anyMatch(knot -> knot == row.beta()));
  }

  /** The schedule before anything is known. It has a knot at every row. */
  Schedule firstSchedule(Model model, AnnealingRange range) {
    return Schedule.first(
        model, range.from(), range.to(), rows.stream().mapToDouble(Row::beta).toArray());
  }

  /** The counted nanoseconds of the starts of a return task that stops at every row. */
  double startNanos(int groupSize) {
    return rows.stream().mapToDouble(row -> row.samplers.startNanos(groupSize)).sum();
  }
}
