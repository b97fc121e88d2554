package org.partita.api;

import java.io.Serializable;
import java.util.List;

/**
 * How a model is shown in a result.
 *
 * @param edges the edges of its graph, or 0 if it has none
 * @param hamiltonian the energy, as a formula
 * @param source what was read or generated, in one line; may be empty
 * @param warnings what a user should know about the input, as sentences
 */
public record Description(
    String name, int sites, int edges, String hamiltonian, String source, List<String> warnings)
    implements Serializable {
  public Description {
    warnings = List.copyOf(warnings);
  }

  public static Description of(String name, int sites, String hamiltonian) {
    return new Description(name, sites, 0, hamiltonian, "", List.of());
  }
}
