package org.partita.api.internal.text;

import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.stream.IntStream;

/** Finds the valid name that a user most likely meant. */
public final class Spelling {
  private static final int LONGEST_NAME = 100;

  private Spelling() {}

  /** The name with the least edit distance from {@code given}; the first one on a tie. */
  public static String nearest(String given, Collection<String> names) {
    String word =
        given.substring(0, Math.min(given.length(), LONGEST_NAME)).toLowerCase(Locale.ROOT);
    return names.stream().min(Comparator.comparingInt(name -> distance(word, name))).orElseThrow();
  }

  private static int distance(String a, String b) {
    int[] row = IntStream.rangeClosed(0, b.length()).toArray();
    for (int i = 0; i < a.length(); i++) {
      int diagonal = row[0]++;
      for (int j = 0; j < b.length(); j++) {
        int replaced = diagonal + (a.charAt(i) == b.charAt(j) ? 0 : 1);
        diagonal = row[j + 1];
        row[j + 1] = Math.min(replaced, Math.min(row[j], row[j + 1]) + 1);
      }
    }
    return row[b.length()];
  }
}
