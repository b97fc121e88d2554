package org.partita.estimator.internal;

import java.util.Locale;

/** The ways to estimate ln Z. */
public enum Method {
  AUTO,
  PAIRED_PRODUCT,
  BRACKET,
  TPA;

  public String label() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
