package org.partita.models.internal.io;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.partita.api.Factor;
import org.partita.api.Model;
import org.partita.api.internal.text.Numbers;
import org.partita.models.internal.hamiltonian.Labels;
import org.partita.models.internal.hamiltonian.NetworkModel;
import org.partita.models.internal.hamiltonian.SiteStates;

/**
 * Markov and Bayesian networks in the format of the UAI competitions, with their evidence files.
 */
public final class UaiReader {
  static final Pattern HEADER = Pattern.compile("(?im)^\\h*+(?:MARKOV|BAYES)(?:\\h*+$|\\h+\\d)");
  private static final int FREE = -1;

  private UaiReader() {}

  /** The network on the variables that are neither observed nor limited to one state. */
  public static Model read(Path path, Optional<Path> evidence) {
    TextFile file = TextFile.read(path);
    Matcher header = HEADER.matcher(file.text());
    if (!header.find()) {
      throw file.error("a UAI network must start with MARKOV or BAYES");
    }
    Words words = new Words(file, file.lineAt(header.start()));
    words.next("MARKOV or BAYES");
    int[] states = new int[words.count(Limits.VERTICES, "the variable count")];
    Arrays.setAll(
        states, variable -> words.whole(1, SiteStates.MOST, "the number of states of a variable"));
    List<int[]> scopes =
        Stream.generate(() -> scope(words, states.length))
            .limit(words.count(Limits.VERTICES, "the table count"))
            .toList();
    List<Factor> tables = scopes.stream().map(scope -> table(words, scope, states)).toList();
    words.expectEnd();

    int[] fixed = new int[states.length];
    Arrays.fill(fixed, FREE);
    evidence.ifPresent(named -> observe(TextFile.read(named), states, fixed));
    String source =
        file.name()
            + " (uai): "
            + Numbers.count(states.length, "variable", "variables")
            + ", "
            + Numbers.count(tables.size(), "table", "tables")
            + ", "
            + Arrays.stream(fixed).filter(value -> value != FREE).count()
            + " observed";
    Arrays.setAll(fixed, variable -> states[variable] == 1 ? 0 : fixed[variable]);
    int[] free =
        IntStream.range(0, states.length).filter(variable -> fixed[variable] == FREE).toArray();
    return NetworkModel.ofLogarithms(
        Arrays.stream(free).map(variable -> states[variable]).toArray(),
        tables.stream().map(table -> restrict(table, states, fixed, free)).toList(),
        new Labels(Arrays.stream(free).mapToObj(Integer::toString).toList(), 0),
        source,
        evidence.isPresent() ? List.of() : unusedEvidence(path));
  }

  private static int[] scope(Words words, int variables) {
    int[] scope = new int[words.whole(0, variables, "the size of a scope")];
    Arrays.setAll(scope, position -> words.whole(0, variables - 1, "a variable"));
    if (Arrays.stream(scope).distinct().count() < scope.length) {
      throw words.line().error("a scope names a variable twice");
    }
    return scope;
  }

  private static Factor table(Words words, int[] scope, int[] states) {
    int size = words.count(Limits.TABLE_ENTRIES, "the size of a table");
    double needed =
        Arrays.stream(scope).mapToDouble(variable -> states[variable]).reduce(1, (a, b) -> a * b);
    if (size != needed) {
      throw words
          .line()
          .error(
              "this table has "
                  + size
                  + " entries, but its scope needs "
                  + Numbers.rounded(needed, 15));
    }
    double[] energies = new double[size];
    Arrays.setAll(energies, entry -> 0 - words.log("a table entry"));
    return new Factor(scope, energies);
  }

  /** {@code N var val ...} has an odd number of words, and {@code 1 N var val ...} an even one. */
  private static void observe(TextFile file, int[] states, int[] fixed) {
    Words words = new Words(file, 1);
    if (file.lines().filter(line -> !line.isComment()).mapToInt(line -> line.words().size()).sum()
                % 2
            == 0
        && words.whole(0, Integer.MAX_VALUE, "a count") != 1) {
      throw words
          .line()
          .error(
              "evidence must read 'N var val ...' or '1 N var val ...', with N pairs. Is it cut short, or does it hold several cases?");
    }
    for (int left = words.count(Limits.VERTICES, "the number of observed variables");
        left > 0;
        left--) {
      int variable = words.whole(0, states.length - 1, "an observed variable");
      int value = words.whole(0, states[variable] - 1, "the value of variable " + variable);
      if (fixed[variable] != FREE && fixed[variable] != value) {
        throw words.line().error("variable " + variable + " is observed with two different values");
      }
      fixed[variable] = value;
    }
    words.expectEnd();
  }

  /**
   * The entries that agree with the fixed variables, which stay in order, over the renumbered free
   * ones.
   */
  private static Factor restrict(Factor table, int[] states, int[] fixed, int[] free) {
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
    return new Factor(
        Arrays.stream(scope)
            .filter(variable -> fixed[variable] == FREE)
            .map(variable -> Arrays.binarySearch(free, variable))
            .toArray(),
        IntStream.range(0, table.energies().length)
            .filter(agrees)
            .mapToDouble(entry -> table.energies()[entry])
            .toArray());
  }

  private static List<String> unusedEvidence(Path path) {
    String name = path.toString().replaceFirst("(?i)\\.gz$", "");
    return Stream.of(name + ".evid", name.replaceFirst("(?i)\\.uai$", "") + ".evid")
        .distinct()
        .filter(beside -> Files.exists(Path.of(beside)))
        .map(
            beside ->
                beside
                    + " lies beside the network but was not used. Name it with --evidence to condition on it.")
        .toList();
  }
}
