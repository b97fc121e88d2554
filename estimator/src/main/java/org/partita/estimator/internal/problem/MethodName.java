package org.partita.estimator.internal.problem;

import java.util.Locale;

/** The values of the key {@code method}. */
public enum MethodName {
  AUTO,
  PAIRED_PRODUCT,
  BRACKET,
  TPA,
  EXACT,
  MINI_BUCKET,
  IMPORTANCE;

  /** Whether the method is the bracket with one source of weights. */
  public boolean isOneSource() {
    return this == MINI_BUCKET || this == IMPORTANCE;
  }

  public String label() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
