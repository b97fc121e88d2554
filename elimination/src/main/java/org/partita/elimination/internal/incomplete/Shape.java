package org.partita.elimination.internal.incomplete;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/** An eliminated bucket, which all variables with an equal bucket share. */
final class Shape {
  private static final int FIRST_ROWS = 64;
  private static final int MOST_ROWS = 4096;

  private final Bucket bucket;
  private final BucketSum sum;
  private final List<Message> messages = new ArrayList<>();
  private Conditional conditional;
  private int rows = FIRST_ROWS;
  private int uses;

  /** Terms with a number that equal terms share. */
  record Numbered(Terms terms, int number) {}

  /** The terms that have one first variable, and the local numbers of their variables. */
  record Message(Numbered content, int[] variables) {}

  Shape(Bucket bucket, BucketSum sum, Function<Terms, Numbered> numbering) {
    this.bucket = bucket;
    this.sum = sum;
    this.conditional = ConditionalTables.of(bucket, rows);
    Terms terms = sum.terms();
    Layout layout = terms.layout();
    int[] counts = new int[layout.variables()];
    for (int term = 0; term < terms.size(); term++) {
      counts[layout.first(terms.key(term))]++;
    }
    long[][] keys = new long[counts.length][];
    double[][] coefficients = new double[counts.length][];
    for (int term = terms.size() - 1; term >= 0; term--) {
      int first = layout.first(terms.key(term));
      if (keys[first] == null) {
        keys[first] = new long[counts[first]];
        coefficients[first] = new double[counts[first]];
      }
      keys[first][--counts[first]] = terms.key(term);
      coefficients[first][counts[first]] = terms.coefficient(term);
    }
    for (int first = 0; first < counts.length; first++) {
      if (keys[first] != null) {
        Terms part = new Terms(layout, keys[first], coefficients[first]);
        int[] variables = layout.variablesOf(part.usedBits());
        messages.add(new Message(numbering.apply(part.on(variables)), variables));
      }
    }
  }

  BucketSum sum() {
    return sum;
  }

  List<Message> messages() {
    return messages;
  }

  Conditional conditional() {
    return conditional;
  }

  /**
   * Counts one more variable with this shape. A common shape earns larger tables, which are quicker
   * to draw from.
   *
   * @return whether {@link #conditional} is new
   */
  boolean use() {
    if (++uses == rows / 4 && rows < MOST_ROWS && conditional instanceof Conditional.Summed) {
      rows *= 8;
      conditional = ConditionalTables.of(bucket, rows);
      return true;
    }
    return uses == 1;
  }
}
