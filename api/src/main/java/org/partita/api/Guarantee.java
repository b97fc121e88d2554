package org.partita.api;

import java.util.Locale;

/** What an interval rests on, from the strongest to the weakest. */
public enum Guarantee {
  /** Computed without sampling. */
  EXACT,
  /** Holds with the stated confidence, by theorems about Partita's own code. */
  PROVEN,
  /** Holds with the stated confidence if a claim by the user or by a plug-in is true. */
  ASSUMED,
  /** May be wrong more often than the confidence says. */
  UNPROVEN;

  /** The name used in results. */
  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
