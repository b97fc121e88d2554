package org.partita.models.internal.hamiltonian;

import java.io.Serializable;
import java.util.List;

/**
 * The names of vertices or variables: those given in a list, and beyond it their numbers from
 * {@code first}.
 */
public record Labels(List<String> names, int first) implements Serializable {
  public static Labels counting(int first) {
    return new Labels(List.of(), first);
  }

  public String of(int index) {
    return index < names.size() ? names.get(index) : Integer.toString(first + index);
  }
}
