package org.partita.models.internal.io.network;

import java.util.List;
import java.util.Locale;
import org.partita.models.internal.io.Limits;
import org.partita.models.internal.io.Line;
import org.partita.models.internal.io.TextFile;

/**
 * The line {@code p cnf VARIABLES CLAUSES}, or a relative from the counting competition of 2020.
 *
 * @param weighted whether it promises {@code w} lines
 * @param projected whether it promises a {@code vp} line
 */
record CnfHeader(Line line, int variables, long clauses, boolean weighted, boolean projected) {
  private static final String FORM = "'p cnf VARIABLES CLAUSES'";

  static CnfHeader find(TextFile file) {
    Line line =
        file.lines()
            .filter(one -> one.text().matches("(?is)p\\s+\\w*cnf\\s.*"))
            .findFirst()
            .orElseThrow(() -> file.error("found no header line of the form " + FORM));
    String kind = line.words().get(1).toLowerCase(Locale.ROOT);
    if (!kind.matches("(w|p|wp|pw)?cnf")) {
      throw line.error("Partita reads " + FORM + ", and not the kind " + TextFile.quote(kind));
    }
    boolean weighted = kind.contains("w");
    boolean projected = kind.contains("p");
    // MaxSAT uses the same header, and there the first number of a clause is no literal.
    if (weighted
        && ((!projected && line.words().size() > 4)
            || file.lines()
                .noneMatch(one -> one.text().matches("(?is)(w|c\\s+p\\s+weight)\\s.*")))) {
      throw line.error(
          "this "
              + TextFile.quote(kind)
              + " file looks like MaxSAT, whose clauses have weights. Partita reads weights of literals, from lines 'w LITERAL WEIGHT 0'. If there are no weights, write "
              + FORM);
    }
    List<String> words = line.words(4, projected ? 5 : 4, FORM);
    return new CnfHeader(
        line,
        line.count(words.get(2), Limits.VERTICES, "the variable count"),
        line.whole(words.get(3), 0, Long.MAX_VALUE, "the clause count"),
        weighted,
        projected);
  }

  /** A literal of this formula, or 0. */
  int literal(Line at, String word) {
    return (int) at.whole(word, -variables, variables, "a literal");
  }

  /** Refuses a number of shown variables other than the one that the header states, if any. */
  void checkShown(int shown) {
    List<String> words = line.words();
    if (words.size() > 4
        && line.whole(words.get(4), 0, variables, "the number of shown variables") != shown) {
      throw line.error(
          "the header promises " + words.get(4) + " shown variables, but the file lists " + shown);
    }
  }
}
