package org.partita.models.internal.io.network;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.partita.api.BadInputException;
import org.partita.api.Factor;
import org.partita.api.Model;
import org.partita.api.internal.Variable;
import org.partita.api.internal.text.Spelling;
import org.partita.models.internal.hamiltonian.Labels;
import org.partita.models.internal.hamiltonian.NetworkModel;
import org.partita.models.internal.io.FileNumbers;
import org.partita.models.internal.io.Limits;
import org.partita.models.internal.io.TextFile;
import org.partita.models.internal.io.Warnings;
import org.partita.models.internal.io.Words;

/** The observed values of a network's variables, and the network that they leave. */
final class Evidence {
  private static final int FREE = -1;

  private final NetworkFile network;
  private final int[] states;
  private final int[] fixed;
  private final Map<Integer, List<String>> numberedValues = new HashMap<>();

  Evidence(NetworkFile network) {
    this.network = network;
    this.states = network.states();
    this.fixed = new int[states.length];
    Arrays.fill(fixed, FREE);
  }

  /**
   * Reads a UAI evidence file, and returns any warnings. {@code N var val ...} has an odd number of
   * words, and {@code 1 N var val ...} an even one.
   */
  List<String> read(TextFile file) {
    Warnings warnings = new Warnings(file);
    int count = refuseSeveralCases(file, warnings);
    Words words = new Words(file, 1);
    if (count % 2 == 0 && words.whole(0, Integer.MAX_VALUE, "a count") != 1) {
      throw words
          .line()
          .error(
              "evidence must read 'N var val ...' or '1 N var val ...', with N pairs. Is it cut short, or does it hold several cases?");
    }
    for (int left = words.count(Limits.VERTICES, "the number of observed variables");
        left > 0;
        left--) {
      int variable = words.whole(0, states.length - 1, "an observed variable");
      fix(
          variable,
          words.whole(0, states[variable] - 1, "the value of variable " + variable),
          words.line()::error);
    }
    words.expectEnd();
    return warnings.list();
  }

  /**
   * A count of cases, each starting on a line of its own, can have the same words as one case.
   * Returns the number of words.
   */
  private static int refuseSeveralCases(TextFile file, Warnings warnings) {
    List<Double> numbers = new ArrayList<>();
    BitSet startsLine = new BitSet();
    Words words = new Words(file, 1);
    for (int line = 0; words.hasNext(); line = words.line().number()) {
      numbers.add(FileNumbers.parse(words.next("a number")));
      startsLine.set(numbers.size() - 1, words.line().number() != line);
    }
    int cases = 0;
    double next = 1;
    while (next < numbers.size()
        && startsLine.get((int) next)
        && FileNumbers.isWhole(numbers.get((int) next))) {
      next += 1 + 2 * numbers.get((int) next);
      cases++;
    }
    if (cases > 1 && next == numbers.size() && numbers.get(0) == cases) {
      if (startsLine.cardinality() < numbers.size()) {
        throw file.error(
            "it holds "
                + cases
                + " cases of evidence, and a run takes one. Keep one, or write it as 'N var val ...' on one line if it is a single case");
      }
      warnings.add(
          "it was read as one case of evidence, though it could also be " + cases + " cases");
    }
    return numbers.size();
  }

  /** Takes {@code NAME=STATE}. */
  void observe(String item, Function<String, BadInputException> invalid) {
    int equals = item.indexOf('=');
    if (equals < 0) {
      throw invalid.apply("must read NAME=STATE,..., not " + TextFile.quote(item));
    }
    List<String> names = IntStream.range(0, states.length).mapToObj(network.names()::of).toList();
    int variable = find(item.substring(0, equals), names, "the variable", invalid);
    fix(
        variable,
        find(
            item.substring(equals + 1),
            valuesOf(variable),
            "for " + TextFile.quote(names.get(variable)) + " the state",
            invalid),
        problem -> invalid.apply("conflicts: " + problem));
  }

  private List<String> valuesOf(int variable) {
    return network.stateNames().isEmpty()
        ? numberedValues.computeIfAbsent(states[variable], Variable::numbers)
        : network.stateNames().get(variable);
  }

  private static int find(
      String given, List<String> names, String what, Function<String, BadInputException> invalid) {
    String name = Normalizer.normalize(given.strip(), Normalizer.Form.NFC);
    int index = names.indexOf(name);
    if (index < 0) {
      throw invalid.apply(
          "names "
              + what
              + " "
              + TextFile.quote(name)
              + ", which the file does not have"
              + (names.isEmpty()
                  ? ""
                  : names.size() <= 10
                      ? ". It has "
                          + names.stream().map(TextFile::quote).collect(Collectors.joining(", "))
                      : FileNumbers.isDigits(names.get(0))
                          ? ". They are numbered from " + names.get(0)
                          : ". Did you mean "
                              + TextFile.quote(Spelling.nearest(name, names))
                              + "?"));
    }
    return index;
  }

  private void fix(int variable, int value, Function<String, BadInputException> error) {
    if (fixed[variable] != FREE && fixed[variable] != value) {
      throw error.apply(
          "variable " + network.names().of(variable) + " is observed with two different values");
    }
    fixed[variable] = value;
  }

  /** The network on the variables that are neither observed nor limited to one state. */
  Model model(String source, List<String> warnings) {
    long observed = Arrays.stream(fixed).filter(value -> value != FREE).count();
    Arrays.setAll(fixed, variable -> states[variable] == 1 ? 0 : fixed[variable]);
    int[] free =
        IntStream.range(0, states.length).filter(variable -> fixed[variable] == FREE).toArray();
    return NetworkModel.ofLogarithms(
        Arrays.stream(free).map(variable -> states[variable]).toArray(),
        network.tables().stream().map(table -> restrict(table, free)).toList(),
        new Labels(Arrays.stream(free).mapToObj(network.names()::of).toList(), 0)
            .withVariables(variables(free)),
        source + observed + " observed",
        warnings);
  }

  private List<Variable> variables(int[] free) {
    return IntStream.range(0, states.length - network.helpers())
        .mapToObj(
            v ->
                fixed[v] == FREE
                    ? Variable.ofSite(
                        network.names().of(v), valuesOf(v), Arrays.binarySearch(free, v))
                    : Variable.fixed(network.names().of(v), valuesOf(v), fixed[v]))
        .toList();
  }

  /**
   * The entries that agree with the fixed variables, which stay in order, over the renumbered free
   * ones.
   */
  private Factor restrict(Factor table, int[] free) {
    int[] scope = table.scope();
    IntPredicate agrees =
        entry -> {
          int rest = entry;
          for (int position = scope.length - 1; position >= 0; position--) {
            int variable = scope[position];
            if (fixed[variable] != FREE && fixed[variable] != rest % states[variable]) {
              return false;
            }
            rest /= states[variable];
          }
          return true;
        };
    int[] kept =
        Arrays.stream(scope)
            .filter(variable -> fixed[variable] == FREE)
            .map(variable -> Arrays.binarySearch(free, variable))
            .toArray();
    return new Factor(
        kept,
        kept.length == scope.length
            ? table.energies()
            : IntStream.range(0, table.energies().length)
                .filter(agrees)
                .mapToDouble(entry -> table.energies()[entry])
                .toArray());
  }
}
