package org.partita.internal.cli;

import java.util.List;

/**
 * An option of the command line, which sets the HOCON key of its own name.
 *
 * @param label what stands for its value in the help, or {@link #SWITCH} if it takes none
 * @param choices the values that tab completion offers
 */
record Option(String key, String label, String help, List<String> choices) {
  static final String SWITCH = "";

  Option(String key, String label, String help) {
    this(key, label, help, List.of());
  }
}
