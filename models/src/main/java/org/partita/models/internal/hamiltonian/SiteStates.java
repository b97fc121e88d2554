package org.partita.models.internal.hamiltonian;

import org.partita.api.BadInputException;

/** The limit on the number of values that one site can take. */
public final class SiteStates {
  public static final int MOST = 65_536;

  private SiteStates() {}

  static void check(int states) {
    if (states < 1 || states > MOST) {
      throw new BadInputException("A site needs from 1 to " + MOST + " states.");
    }
  }
}
