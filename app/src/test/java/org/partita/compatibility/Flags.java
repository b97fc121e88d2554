package org.partita.compatibility;

import org.partita.Runs;

/** Finds out whether a command takes a flag, even one that its help does not show. */
final class Flags {
  private static final String UNKNOWN_KEY = "no-such-key";

  private Flags() {}

  /**
   * Whether the command parses a usage such as {@code --json} or {@code --beta VALUE}. The line
   * also sets an unknown key. Partita reports that key only once the whole line has parsed, and
   * then stops before it does any work.
   */
  static boolean accepts(String command, String usage) {
    String error = Runs.cli(command + " --set " + UNKNOWN_KEY + "=1 " + usage).err();
    return error.contains("'" + UNKNOWN_KEY + "'");
  }
}
