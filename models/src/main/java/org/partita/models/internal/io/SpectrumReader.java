package org.partita.models.internal.io;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.partita.api.Model;
import org.partita.api.internal.LogMath;
import org.partita.api.internal.text.Numbers;
import org.partita.models.internal.hamiltonian.DensityOfStates;

/**
 * A table of energies with their counts, natural log counts or base-10 log counts. Repeated
 * energies add.
 */
public final class SpectrumReader {
  private static final String COUNT =
      "(counts?|dos|g|ge|n|omega|states|degeneracy|multiplicity|density)";
  private static final Pattern ENERGY = Pattern.compile("energy|energies|e|h");
  private static final Pattern AMOUNT = Pattern.compile("(log10|log|ln)?" + COUNT);

  private SpectrumReader() {}

  public static Model read(TextFile file) {
    Table table =
        new Table(file, names -> column(names, ENERGY) >= 0 && column(names, AMOUNT) >= 0);
    List<String> header = table.header();
    boolean named = !header.isEmpty();
    int energy = named ? column(header, ENERGY) : 0;
    int amount = named ? column(header, AMOUNT) : 1;
    if (energy < 0 || amount < 0 || (!named && table.width() != 2)) {
      throw file.error(
          "a spectrum needs a column named 'energy', and one named 'count', 'logcount' (natural) or 'log10count'");
    }
    String unit = named ? header.get(amount) : "count";
    List<DensityOfStates.Row> levels = new ArrayList<>();
    table
        .rows()
        .forEach(
            row -> {
              Line line = row.line();
              if (row.cells().size() != table.width()) {
                throw line.expected(table.width() + " columns");
              }
              String word = table.number(row, amount);
              if (!named && !word.matches("\\d+([.,]0*)?")) {
                throw line.error(
                    TextFile.quote(word)
                        + " could be a count or its logarithm. Add the header 'energy,count' or 'energy,logcount'");
              }
              double log =
                  !unit.matches("(log|ln).*")
                      ? line.logOf(word, "a count")
                      : Numbers.parse(word) == LogMath.ZERO
                          ? LogMath.ZERO
                          : line.real(word, "a log count");
              double level = line.real(table.number(row, energy), "an energy") + 0.0;
              if (log > LogMath.ZERO) {
                levels.add(new DensityOfStates.Row(level, log));
              }
            });
    if (levels.isEmpty()) {
      throw file.error("every count is zero");
    }
    return new DensityOfStates(
        levels, unit.startsWith("log10") ? Math.log(10) : 1, file.name(), Double.NaN);
  }

  private static int column(List<String> names, Pattern pattern) {
    return IntStream.range(0, names.size())
        .filter(i -> pattern.matcher(names.get(i)).matches())
        .findFirst()
        .orElse(-1);
  }
}
