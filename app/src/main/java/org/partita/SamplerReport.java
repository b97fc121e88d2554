package org.partita;

import java.util.List;

/**
 * What the tests of a sampler against enumeration found. {@code toString} gives the whole table.
 *
 * <pre>{@code
 * SamplerReport report = Partita.create().sampler(new MySampler()).seed(1).checkSampler();
 * assertTrue(report.passed(), report.toString());
 * }</pre>
 */
public interface SamplerReport {
  String sampler();

  /** One line for each check that failed, starting with the check's name. */
  List<String> failures();

  /** The most chance that a correct sampler fails. */
  double falseAlarmRate();

  default boolean passed() {
    return failures().isEmpty();
  }
}
