package org.partita.models.internal.io.network;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.StringJoiner;
import java.util.stream.DoubleStream;
import org.partita.api.Factor;
import org.partita.api.internal.text.Numbers;
import org.partita.models.internal.hamiltonian.Labels;
import org.partita.models.internal.hamiltonian.SiteStates;
import org.partita.models.internal.io.Cursor;
import org.partita.models.internal.io.Limits;
import org.partita.models.internal.io.TextFile;
import org.partita.models.internal.io.Warnings;

/**
 * Bayesian networks in the Bayesian Interchange Format, version 0.15. Variables are declared before
 * they are used.
 */
final class BifReader {
  private static final String PUNCTUATION = "{}()[]|,;\"";

  private final Cursor text;
  private final Map<String, Integer> variables = new LinkedHashMap<>();
  private final List<List<String>> stateNames = new ArrayList<>();
  private final Map<Integer, Factor> tables = new LinkedHashMap<>();
  private final List<String> unnormalised = new ArrayList<>();
  private double entriesSoFar;

  private BifReader(TextFile file) {
    this.text = new Cursor(file);
  }

  static NetworkFile read(TextFile file, Warnings warnings) {
    BifReader reader = new BifReader(file);
    reader.blocks();
    reader.variables.forEach(
        (name, variable) -> {
          if (!reader.tables.containsKey(variable)) {
            throw file.error(
                "the variable "
                    + TextFile.quote(name)
                    + " has no probability block. Is the file cut short?");
          }
        });
    if (reader.variables.isEmpty()) {
      throw file.error("it declares no variable");
    }
    if (!reader.unnormalised.isEmpty()) {
      warnings.add(
          "the probabilities of "
              + Numbers.count(reader.unnormalised.size(), "variable", "variables")
              + ", such as "
              + TextFile.quote(reader.unnormalised.get(0))
              + ", do not add up to 1. They were used as they are");
    }
    return new NetworkFile(
        reader.stateNames.stream().mapToInt(List::size).toArray(),
        List.copyOf(reader.tables.values()),
        new Labels(List.copyOf(reader.variables.keySet()), 0),
        reader.stateNames,
        0,
        "bif): " + Numbers.count(reader.variables.size(), "variable", "variables"));
  }

  private void blocks() {
    for (text.skipBlanks(); text.peek() != Cursor.END; text.skipBlanks()) {
      String keyword = keyword();
      switch (keyword) {
        case "network" -> {
          while (!text.skip("{")) {
            word();
          }
          while (!text.skip("}")) {
            skipProperty(keyword());
          }
        }
        case "variable" -> variable();
        case "probability" -> probability();
        default ->
            throw text.error(
                "expected 'network', 'variable' or 'probability', but found "
                    + TextFile.quote(keyword));
      }
    }
  }

  private void variable() {
    String name = word();
    if (variables.putIfAbsent(name, variables.size()) != null) {
      throw text.error("the variable " + TextFile.quote(name) + " is declared twice");
    }
    text.expect("{");
    while (!text.skip("}")) {
      String keyword = keyword();
      if (keyword.equals("type") && stateNames.size() < variables.size()) {
        stateNames.add(states());
      } else {
        skipProperty(keyword);
      }
    }
    if (stateNames.size() < variables.size()) {
      throw text.error("the variable " + TextFile.quote(name) + " has no type");
    }
  }

  private List<String> states() {
    if (!keyword().equals("discrete")) {
      throw text.error("only discrete variables are supported");
    }
    text.expect("[");
    int count = (int) text.line().whole(word(), 1, SiteStates.MOST, "the number of states");
    text.expect("]");
    text.expect("{");
    List<String> names = names("}", count);
    if (new HashSet<>(names).size() < count) {
      throw text.error("two states have one name");
    }
    text.skip(";");
    return names;
  }

  private void probability() {
    text.expect("(");
    List<String> names = new ArrayList<>();
    while (!text.skip(")")) {
      if (!text.take("|") && !text.take(",")) {
        names.add(word());
      }
    }
    if (names.isEmpty() || new HashSet<>(names).size() < names.size()) {
      throw text.error("a probability block needs a variable, and parents that all differ");
    }
    // The child goes last, so that each row of probabilities is contiguous.
    Collections.rotate(names, -1);
    int[] scope = names.stream().mapToInt(this::declared).toArray();
    int child = scope[scope.length - 1];
    double size =
        Arrays.stream(scope)
            .mapToDouble(variable -> stateNames.get(variable).size())
            .reduce(1, (a, b) -> a * b);
    entriesSoFar += size;
    Limits.TABLE_ENTRIES.check(entriesSoFar, text.line().file().at(text.line().number()));
    double[] energies = entries(scope, (int) size);
    if (!NetworkFile.isNormalised(energies, stateNames.get(child).size(), 1)) {
      unnormalised.add(names.get(names.size() - 1));
    }
    if (tables.put(child, new Factor(scope, energies)) != null) {
      throw text.error(
          "the variable "
              + TextFile.quote(names.get(names.size() - 1))
              + " has two probability blocks");
    }
  }

  private double[] entries(int[] scope, int size) {
    int states = stateNames.get(scope[scope.length - 1]).size();
    int rows = size / states;
    double[] energies = new double[size];
    BitSet given = new BitSet();
    double[] fallback = null;
    text.expect("{");
    while (!text.skip("}")) {
      String keyword = text.take("(") ? "(" : keyword();
      if (keyword.equals("(")) {
        int row = row(scope);
        if (given.get(row)) {
          throw text.error("these states of the parents are given twice");
        }
        given.set(row);
        System.arraycopy(numbers(states), 0, energies, row * states, states);
      } else if (keyword.equals("table") && given.isEmpty()) {
        // In a table the child varies slowest.
        double[] table = numbers(size);
        if (!NetworkFile.isNormalised(table, states, rows)
            && NetworkFile.isNormalised(table, states, 1)) {
          throw text.error(
              "this table lists the child's states fastest, but BIF lists them slowest. Write one row for each state of the parents");
        }
        Arrays.setAll(energies, entry -> table[entry % states * rows + entry / states]);
        given.set(0, rows);
      } else if (keyword.equals("default")) {
        fallback = numbers(states);
      } else {
        skipProperty(keyword);
      }
    }
    for (int row = given.nextClearBit(0); row < rows; row = given.nextClearBit(row + 1)) {
      if (fallback == null) {
        throw text.error(
            "this block gives "
                + given.cardinality()
                + " of its "
                + rows
                + " rows, and no default");
      }
      System.arraycopy(fallback, 0, energies, row * states, states);
    }
    return energies;
  }

  private int row(int[] scope) {
    List<String> values = names(")", scope.length - 1);
    int row = 0;
    for (int parent = 0; parent < values.size(); parent++) {
      List<String> states = stateNames.get(scope[parent]);
      if (!states.contains(values.get(parent))) {
        throw text.error(
            TextFile.quote(values.get(parent)) + " is not a state of parent " + (parent + 1));
      }
      row = row * states.size() + states.indexOf(values.get(parent));
    }
    return row;
  }

  /** Some names up to a closing mark. Commas separate them if they hold spaces. */
  private List<String> names(String closing, int count) {
    List<String> words = new ArrayList<>();
    List<StringJoiner> phrases = new ArrayList<>(List.of(new StringJoiner(" ")));
    while (!text.skip(closing)) {
      if (text.take(",")) {
        phrases.add(new StringJoiner(" "));
      } else {
        words.add(word());
        phrases.get(phrases.size() - 1).add(words.get(words.size() - 1));
      }
    }
    if (words.size() != count && phrases.size() != count) {
      throw text.error("expected " + Numbers.count(count, "state", "states") + " here");
    }
    return words.size() == count ? words : phrases.stream().map(StringJoiner::toString).toList();
  }

  /** Minus the logs of some probabilities, up to a semicolon. */
  private double[] numbers(int count) {
    DoubleStream.Builder energies = DoubleStream.builder();
    while (!text.skip(";")) {
      if (!text.take(",")) {
        energies.add(0 - text.line().logOf(word(), "a probability"));
      }
    }
    double[] found = energies.build().toArray();
    if (found.length != count) {
      throw text.error("expected " + count + " probabilities, but found " + found.length);
    }
    return found;
  }

  private int declared(String name) {
    Integer variable = variables.get(name);
    if (variable == null) {
      throw text.error("the variable " + TextFile.quote(name) + " has not been declared");
    }
    return variable;
  }

  private void skipProperty(String keyword) {
    if (!keyword.equals("property")) {
      throw text.error(TextFile.quote(keyword) + " is out of place here");
    }
    boolean quoted = false;
    for (char c = text.next(); quoted || c != ';'; c = text.next()) {
      quoted ^= c == '"';
    }
  }

  private String keyword() {
    return word().toLowerCase(Locale.ROOT);
  }

  private String word() {
    boolean quoted = text.skip("\"");
    String word =
        text.takeWhile(
            c -> quoted ? c != '"' : !Character.isWhitespace(c) && PUNCTUATION.indexOf(c) < 0);
    if (quoted ? !text.take("\"") : word.isEmpty()) {
      throw text.expected("a name or a number");
    }
    return Normalizer.normalize(word, Normalizer.Form.NFC);
  }
}
