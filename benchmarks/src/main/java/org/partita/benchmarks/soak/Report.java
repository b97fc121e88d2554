package org.partita.benchmarks.soak;

import java.io.PrintStream;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.partita.api.Guarantee;

/** Tallies the outcomes, and decides whether the soak has passed. */
final class Report {
  /** The chance that correct code fails any coverage test. The tests share it equally. */
  private static final double FALSE_ALARM_RATE = 1e-3;

  private static final int MOST_SHOWN = 5;
  private static final int REFUSAL_KIND_LENGTH = 90;
  private static final String ROW = "%-26s %6s %6s %7s %9s %8s %7s %8s %7s%n";

  private final List<Outcome> outcomes;
  private final double confidence;
  private final Map<String, List<Outcome>> rows = new LinkedHashMap<>();

  Report(List<Outcome> outcomes, double confidence) {
    this.outcomes = outcomes;
    this.confidence = confidence;
    for (MethodChoice method : MethodChoice.ALL) {
      rows.put(method.name(), where(outcomes, outcome -> outcome.method().equals(method.name())));
    }
    rows.put("all", outcomes);
  }

  boolean passed() {
    return failures(outcomes).isEmpty()
        && rows.values().stream().allMatch(row -> coverage(row).passed());
  }

  void print(PrintStream out) {
    out.printf(
        Locale.ROOT,
        ROW,
        "method",
        "runs",
        "exact",
        "proven",
        "unproven",
        "refused",
        "misses",
        "allowed",
        "failed");
    rows.forEach((name, row) -> printRow(out, name, row));
    out.printf(
        Locale.ROOT,
        "%nAt confidence %s, correct code has more misses than allowed in any row with probability"
            + " at most %s.%nThe clock stopped %d runs, whose results may not repeat.%n",
        confidence,
        FALSE_ALARM_RATE,
        where(outcomes, Outcome::stoppedByClock).size());
    printKinds(out, "Refusals", withVerdict(outcomes, Verdict.REFUSED), Report::refusalKind);
    printKinds(
        out,
        "Failures",
        failures(outcomes),
        outcome -> outcome.verdict().label() + ", " + outcome.family());
    printFirst(out, "First failures", failures(outcomes));
    rows.forEach(
        (name, row) -> {
          if (!coverage(row).passed()) {
            printFirst(
                out,
                "Too many misses in the row '" + name + "'",
                where(row, outcome -> outcome.verdict().isMiss()));
          }
        });
    out.println(
        passed()
            ? "\nPassed."
            : "\nFAILED. Repeat a run with --case SEED and the same --confidence.");
  }

  private void printRow(PrintStream out, String name, List<Outcome> row) {
    Coverage coverage = coverage(row);
    out.printf(
        Locale.ROOT,
        ROW,
        name,
        row.size(),
        labelled(row, Guarantee.EXACT),
        labelled(row, Guarantee.PROVEN),
        labelled(row, Guarantee.ASSUMED) + labelled(row, Guarantee.UNPROVEN),
        withVerdict(row, Verdict.REFUSED).size(),
        coverage.misses(),
        coverage.allowed(),
        failures(row).size());
  }

  private static void printKinds(
      PrintStream out, String title, List<Outcome> listed, Function<Outcome, String> kind) {
    if (listed.isEmpty()) {
      return;
    }
    out.println("\n" + title + ", with their first seeds:");
    listed.stream()
        .collect(Collectors.groupingBy(kind, TreeMap::new, Collectors.toList()))
        .forEach(
            (name, group) ->
                out.printf(
                    Locale.ROOT,
                    "%6d  %s  %s%n",
                    group.size(),
                    name,
                    group.stream().limit(3).map(Outcome::seed).toList()));
  }

  private static void printFirst(PrintStream out, String title, List<Outcome> listed) {
    if (listed.isEmpty()) {
      return;
    }
    out.println("\n" + title + ":");
    for (Outcome outcome : listed.subList(0, Math.min(MOST_SHOWN, listed.size()))) {
      out.println("  " + outcome.summary());
      out.println("    " + outcome.verdict().label() + ": " + outcome.detail());
    }
  }

  /** The start of a message, without the paths, names and numbers that vary from run to run. */
  private static String refusalKind(Outcome outcome) {
    String kind =
        outcome
            .detail()
            .replaceAll("\\S*partita-soak\\S*", "FILE")
            .replaceAll("'[\\w-]+'", "NAME")
            .replaceAll("-?\\b(\\d+([.,]\\d+)*([eE][-+]?\\d+)?|inf|Infinity)\\b", "N")
            .replaceAll("\\s+", " ");
    return kind.substring(0, Math.min(REFUSAL_KIND_LENGTH, kind.length()));
  }

  private Coverage coverage(List<Outcome> row) {
    return Coverage.of(row, confidence, FALSE_ALARM_RATE / rows.size());
  }

  private static int labelled(List<Outcome> row, Guarantee guarantee) {
    return where(row, outcome -> outcome.isLabelled(guarantee)).size();
  }

  private static List<Outcome> failures(List<Outcome> row) {
    return where(row, outcome -> outcome.verdict().isFailure());
  }

  private static List<Outcome> withVerdict(List<Outcome> row, Verdict verdict) {
    return where(row, outcome -> outcome.verdict() == verdict);
  }

  private static List<Outcome> where(List<Outcome> row, Predicate<Outcome> condition) {
    return row.stream().filter(condition).toList();
  }
}
