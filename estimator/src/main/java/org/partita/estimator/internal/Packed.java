package org.partita.estimator.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Several arrays in the one array that a task returns, each after its length. */
final class Packed {
  private Packed() {}

  static double[] pack(double[]... parts) {
    double[] packed = new double[Arrays.stream(parts).mapToInt(part -> 1 + part.length).sum()];
    int at = 0;
    for (double[] part : parts) {
      packed[at++] = part.length;
      System.arraycopy(part, 0, packed, at, part.length);
      at += part.length;
    }
    return packed;
  }

  static List<double[]> unpack(double[] packed) {
    List<double[]> parts = new ArrayList<>();
    for (int at = 0; at < packed.length; at += 1 + (int) packed[at]) {
      parts.add(Arrays.copyOfRange(packed, at + 1, at + 1 + (int) packed[at]));
    }
    return parts;
  }
}
