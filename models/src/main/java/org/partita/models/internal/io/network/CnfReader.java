package org.partita.models.internal.io.network;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.partita.api.Factor;
import org.partita.api.internal.text.Numbers;
import org.partita.models.internal.hamiltonian.Labels;
import org.partita.models.internal.io.FileNumbers;
import org.partita.models.internal.io.Limits;
import org.partita.models.internal.io.Line;
import org.partita.models.internal.io.TextFile;

/**
 * A formula in DIMACS CNF, as a network whose Z counts its satisfying assignments. It takes the
 * literal weights of the model counting competitions.
 *
 * <p>A long clause becomes a chain of small tables. Each link has a helper variable that says
 * whether a literal so far is true. The other variables fix its value, so the count does not
 * change.
 */
final class CnfReader {
  private static final String FORM = "'p cnf VARIABLES CLAUSES'";
  private static final int LONGEST_WHOLE_CLAUSE = 6;
  private static final int LITERALS_IN_LINK = 3;
  private static final double FORBIDDEN = Double.POSITIVE_INFINITY;

  private final Line header;
  private final int variables;
  private final List<Factor> tables = new ArrayList<>();
  private final List<String> helpers = new ArrayList<>();
  private final Set<Integer> clause = new LinkedHashSet<>();
  private final Map<Integer, Double> weights = new TreeMap<>();
  private final BitSet shown = new BitSet();

  /** Clauses with the same signs share one table. */
  private final Map<List<Integer>, double[]> shared = new HashMap<>();

  private @Nullable Line projection;
  private long clauses;

  private CnfReader(Line header) {
    this.header = header;
    this.variables =
        header.count(header.words(4, 4, FORM).get(2), Limits.VERTICES, "the variable count");
  }

  static NetworkFile read(TextFile file) {
    Line header =
        file.lines()
            .filter(line -> line.text().matches("(?is)p\\s+\\w*cnf\\s.*"))
            .findFirst()
            .orElseThrow(() -> file.error("found no header line of the form " + FORM));
    if (!header.words().get(1).equalsIgnoreCase("cnf")) {
      throw header.error(
          "Partita reads "
              + FORM
              + ", and not the weighted or projected kind "
              + TextFile.quote(header.words().get(1)));
    }
    CnfReader reader = new CnfReader(header);
    // SATLIB ends its files with a per cent sign and a stray 0.
    file.lines()
        .takeWhile(line -> line.number() < header.number() || !line.text().equals("%"))
        .forEach(reader::read);
    return reader.finish(file);
  }

  private void read(Line line) {
    List<String> words = line.words();
    String start =
        String.join(" ", words.subList(0, Math.min(3, words.size()))).toLowerCase(Locale.ROOT)
            + " ";
    if (start.equals("c p weight ")) {
      weight(line, line.words(5, 6, "'c p weight LITERAL WEIGHT 0'"));
    } else if (start.equals("c p show ") || start.matches("(c ind|vp) \\d+ (\\d+ )?")) {
      projection = line;
      words.stream()
          .skip(start.startsWith("vp") ? 1 : start.startsWith("c ind") ? 2 : 3)
          .forEach(word -> shown.set((int) line.whole(word, 0, variables, "a variable")));
    } else if (start.matches("(w -?\\d+ |c weights? -?[\\d.]|c w -?\\d+ |c must multiply ).*")) {
      throw line.error(
          "programs disagree on what such weights mean. Give both literals of a variable a line 'c p weight LITERAL WEIGHT 0'");
    } else if (line.number() > header.number()
        ? !start.startsWith("c") && !line.isComment()
        : words.stream().allMatch(FileNumbers::isNumber)) {
      if (Character.isLetter(start.charAt(0))) {
        throw line.error("only plain clauses are supported, not " + TextFile.quote(line.text()));
      }
      words.forEach(word -> literal((int) line.whole(word, -variables, variables, "a literal")));
    }
  }

  private void weight(Line line, List<String> words) {
    int literal = (int) line.whole(words.get(3), -variables, variables, "a literal");
    String[] fraction = words.get(4).split("/", 2);
    double log =
        line.logOf(fraction[0], "a weight")
            - (fraction.length == 2 ? line.logOf(fraction[1], "a weight") : 0);
    if (literal == 0
        || !(log < Double.POSITIVE_INFINITY)
        || weights.put(literal, 0 - log) != null) {
      throw line.expected("one finite weight for a literal other than 0");
    }
  }

  private void literal(int literal) {
    if (literal != 0) {
      clause.add(literal);
      return;
    }
    clauses++;
    if (clause.stream().noneMatch(other -> clause.contains(-other))) {
      addClause(List.copyOf(clause));
    }
    // Clearing a set that was once large would take as long again for every later clause.
    clause.removeIf(any -> true);
  }

  private void addClause(List<Integer> literals) {
    List<Integer> link = new ArrayList<>();
    for (int literal : literals) {
      if (literals.size() > LONGEST_WHOLE_CLAUSE && link.size() > LITERALS_IN_LINK) {
        helpers.add("clause" + clauses + "." + (helpers.size() + 1));
        int helper =
            Limits.VERTICES.check((double) variables + helpers.size(), header.file().name());
        addTable(link, helper);
        link = new ArrayList<>(List.of(helper));
      }
      link.add(literal);
    }
    addTable(link, 0);
  }

  /**
   * Demands that a helper equals the disjunction of some literals; or, for helper 0, that the
   * disjunction is true.
   */
  private void addTable(List<Integer> literals, int helper) {
    int bits = helper == 0 ? 0 : 1;
    int allFalse = literals.stream().reduce(0, (row, literal) -> 2 * row + (literal < 0 ? 1 : 0));
    double[] energies =
        shared.computeIfAbsent(
            List.of(literals.size(), bits, allFalse),
            key ->
                IntStream.range(0, 1 << (literals.size() + bits))
                    .mapToDouble(
                        entry ->
                            (entry >> bits != allFalse) == (bits == 0 || entry % 2 == 1)
                                ? 0
                                : FORBIDDEN)
                    .toArray());
    tables.add(
        new Factor(
            IntStream.concat(
                    literals.stream().mapToInt(Math::abs), IntStream.of(helper).limit(bits))
                .map(variable -> variable - 1)
                .toArray(),
            energies));
    Limits.VERTICES.check(tables.size(), header.file().name());
  }

  private NetworkFile finish(TextFile file) {
    long promised = header.whole(header.words().get(3), 0, Long.MAX_VALUE, "the clause count");
    if (!clause.isEmpty()) {
      throw file.error(
          file.lastLine(), "the last clause does not end in 0. Is the file cut short?");
    } else if (promised != clauses) {
      throw header.error(
          "the header promises " + promised + " clauses, but the file holds " + clauses);
    } else if (projection != null && shown.nextClearBit(1) <= variables) {
      throw projection.error(
          "this asks for a count projected on some variables, which Partita cannot give. Remove such lines to count whole assignments");
    }
    weights.forEach(
        (literal, energy) -> {
          Double negated = weights.get(-literal);
          if (negated == null) {
            throw file.error(
                "the literal "
                    + literal
                    + " has a weight and its negation has none, on which programs disagree. Give both a weight");
          } else if (literal > 0) {
            tables.add(new Factor(new int[] {literal - 1}, new double[] {negated, energy}));
          }
        });
    int[] states = new int[variables + helpers.size()];
    Arrays.fill(states, 2);
    return new NetworkFile(
        states,
        tables,
        new Labels(
            Stream.concat(
                    IntStream.rangeClosed(1, variables).mapToObj(Integer::toString),
                    helpers.stream())
                .toList(),
            1),
        List.of(),
        helpers.size(),
        "cnf): "
            + Numbers.count(variables, "variable", "variables")
            + ", "
            + Numbers.count(clauses, "clause", "clauses")
            + (weights.isEmpty() ? "" : " with literal weights"));
  }
}
