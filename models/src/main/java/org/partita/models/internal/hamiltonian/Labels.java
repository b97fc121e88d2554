package org.partita.models.internal.hamiltonian;

import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.partita.api.internal.Variable;

/**
 * The names of vertices or sites: those given in a list, and beyond it their numbers from {@code
 * first}.
 *
 * @param valueNames those that the values of every site share; null if they go by their numbers
 * @param variables those of a network's file, observed ones included; null if they are the sites
 * @param countKind what the file asks for, if it is a CNF formula
 */
public record Labels(
    List<String> names,
    int first,
    @Nullable List<String> valueNames,
    @Nullable List<Variable> variables,
    @Nullable CountKind countKind)
    implements Serializable {
  public Labels(List<String> names, int first) {
    this(names, first, null, null, null);
  }

  public static Labels counting(int first) {
    return new Labels(List.of(), first);
  }

  public String of(int index) {
    return index < names.size() ? names.get(index) : Integer.toString(first + index);
  }

  Labels withValueNames(List<String> shared) {
    return new Labels(names, first, shared, variables, countKind);
  }

  public Labels withVariables(List<Variable> ofFile) {
    return new Labels(names, first, valueNames, ofFile, countKind);
  }

  public Labels withNames(List<String> others) {
    return new Labels(others, 0, valueNames, variables, countKind);
  }

  public Labels withCountKind(CountKind kind) {
    return new Labels(names, first, valueNames, variables, kind);
  }
}
