package org.partita.models.internal.io.network;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.partita.models.internal.io.FileNumbers;
import org.partita.models.internal.io.Line;
import org.partita.models.internal.io.TextFile;
import org.partita.models.internal.io.Warnings;

/** The weights of a formula's literals, in any one of the forms that counters read. */
final class CnfWeights {
  static final String ADVICE =
      "Give both literals of a variable a line 'c p weight LITERAL WEIGHT 0'";

  /** The ways to write weights. */
  enum Form {
    /** {@code c p weight LITERAL WEIGHT 0}. */
    COMPETITION,
    /** Cachet's {@code w VARIABLE PROBABILITY}, or {@code w LITERAL WEIGHT 0}. */
    W_LINES,
    /** The line {@code c weights} of miniC2D, with two weights for each variable. */
    LIST
  }

  /** Minus the log of a weight, and the line that gave it. */
  private record Weight(double energy, Line line) {}

  private final CnfHeader header;
  private final List<Line> lines = new ArrayList<>();
  private final Map<Integer, Weight> weights = new TreeMap<>();
  private Form form = Form.COMPETITION;

  CnfWeights(CnfHeader header) {
    this.header = header;
  }

  /** Notes a line, whose meaning may depend on later ones. */
  void note(Line line, Form itsForm) {
    if (!lines.isEmpty() && itsForm != form) {
      throw line.error(
          "line "
              + lines.get(0).number()
              + " gives weights in another form, and programs read only one. Keep one form");
    }
    form = itsForm;
    lines.add(line);
  }

  boolean isEmpty() {
    return lines.isEmpty();
  }

  /** Whether {@link #addTo} met a weight of 0. */
  boolean hasZero() {
    return weights.values().stream().anyMatch(weight -> Double.isInfinite(weight.energy()));
  }

  /** Reads the lines, and gives each weighted variable that is shown a table. */
  void addTo(CnfTables tables, BitSet hidden, Warnings warnings) {
    if (form == Form.COMPETITION) {
      lines.forEach(line -> readLiteral(line, 3, "'c p weight LITERAL WEIGHT 0'"));
    } else if (form == Form.LIST) {
      lines.forEach(this::readList);
    } else if (header.weighted() || !lines.stream().allMatch(CnfWeights::suitsCachet)) {
      lines.forEach(line -> readLiteral(line, 1, "'w LITERAL WEIGHT 0'"));
    } else {
      lines.forEach(this::readCachet);
      requireEveryShownVariable(hidden);
    }
    weights.forEach((literal, weight) -> check(literal, weight, hidden));
    int[] weighted =
        weights.keySet().stream()
            .mapToInt(Math::abs)
            .filter(variable -> !hidden.get(variable - 1))
            .sorted()
            .distinct()
            .toArray();
    for (int variable : weighted) {
      tables.addWeights(variable, energy(-variable), energy(variable));
    }
    if (Arrays.stream(weighted).anyMatch(this::lacksOneWeight)) {
      warnings.add(
          "some variables have a weight for only one literal. The other has the weight 1, as the header's format says");
    }
  }

  private double energy(int literal) {
    Weight weight = weights.get(literal);
    return weight == null ? 0 : weight.energy();
  }

  private boolean lacksOneWeight(int literal) {
    return !weights.containsKey(literal) || !weights.containsKey(-literal);
  }

  private void check(int literal, Weight weight, BitSet hidden) {
    boolean isHidden = hidden.get(Math.abs(literal) - 1);
    if (isHidden && weight.energy() != 0) {
      throw weight
          .line()
          .error(
              "the variable "
                  + Math.abs(literal)
                  + " has a weight but is not shown, and a projected count weighs only shown variables. Show it, or remove its weights");
    } else if (!isHidden
        && lacksOneWeight(literal)
        && !(header.weighted() && form == Form.W_LINES)) {
      throw weight
          .line()
          .error(
              "the literal "
                  + literal
                  + " has a weight and its negation has none, on which programs disagree. Give both a weight");
    }
  }

  private static boolean suitsCachet(Line line) {
    return line.words().size() == 3 && !line.words().get(1).startsWith("-");
  }

  private void readLiteral(Line line, int start, String shape) {
    List<String> words = line.words(start + 2, start + 3, shape);
    if (words.size() == start + 3 && FileNumbers.parse(words.get(start + 2)) != 0) {
      throw line.expected(shape);
    }
    put(
        line,
        header.literal(line, words.get(start)),
        logOf(line, words.get(start + 1), "a weight"));
  }

  private void readList(Line line) {
    List<String> words = line.words().subList(2, line.words().size());
    int needed = 2 * header.variables();
    boolean endsInZero = words.size() == needed + 1 && words.get(needed).equals("0");
    if (words.size() != needed && !endsInZero) {
      throw line.error(
          "'c weights' needs "
              + needed
              + " numbers, for the literals 1, -1, 2, -2 and so on, but has "
              + words.size());
    }
    for (int place = 0; place < needed; place++) {
      int variable = place / 2 + 1;
      put(line, place % 2 == 0 ? variable : -variable, logOf(line, words.get(place), "a weight"));
    }
  }

  private void readCachet(Line line) {
    int variable = header.literal(line, line.words().get(1));
    String word = line.words().get(2);
    boolean unweighted = FileNumbers.parse(word) == -1;
    put(line, variable, unweighted ? 0 : logOf(line, word, "a weight other than -1"));
    put(line, -variable, unweighted ? 0 : logOfComplement(line, word));
  }

  /** Subtracts in decimal, since a double would lose the digits of a weight near 1. */
  private static double logOfComplement(Line line, String word) {
    String[] fraction = word.split("/", 2);
    String denominator = fraction.length == 2 ? fraction[1] : "1";
    BigDecimal rest =
        line.decimal(denominator, "a weight")
            .subtract(line.decimal(fraction[0], "a weight"), MathContext.DECIMAL128);
    if (rest.signum() < 0) {
      throw line.error(
          "in Cachet's form a weight is a probability or -1, not "
              + TextFile.quote(word)
              + ". "
              + ADVICE);
    }
    return logOf(line, rest + "/" + denominator, "a weight");
  }

  private void requireEveryShownVariable(BitSet hidden) {
    for (int variable = 1; variable <= header.variables(); variable++) {
      if (!hidden.get(variable - 1) && !weights.containsKey(variable)) {
        throw lines
            .get(0)
            .error(
                "these weights leave out the variable "
                    + variable
                    + ", whose literals then weigh 0.5 to Cachet and 1 to other programs. Add 'w "
                    + variable
                    + " 0.5' or 'w "
                    + variable
                    + " -1' to say which");
      }
    }
  }

  /** The natural log of a number, or of a fraction such as 3/4. */
  static double logOf(Line line, String word, String what) {
    String[] fraction = word.split("/", 2);
    return line.logOf(fraction[0], what)
        - (fraction.length == 2 ? line.logOf(fraction[1], what) : 0);
  }

  private void put(Line line, int literal, double log) {
    if (literal == 0
        || !(log < Double.POSITIVE_INFINITY)
        || weights.put(literal, new Weight(0 - log, line)) != null) {
      throw line.expected("one finite weight for a literal other than 0");
    }
  }
}
