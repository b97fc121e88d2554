package org.partita.estimator.internal.problem;

import java.util.Locale;

/** The values of the key {@code method}. */
public enum MethodName {
  AUTO,
  PAIRED_PRODUCT,
  BRACKET,
  TPA,
  EXACT,
  MINI_BUCKET;

  public String label() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
