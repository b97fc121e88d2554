package org.partita.api.internal;

import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.partita.api.Model;

/**
 * A variable as the user knows it. One that is observed, or has a single value, is not a site of
 * the model. A site that Partita added as a helper is no variable.
 *
 * @param values the name of each value
 * @param site its place in a state, or -1 if it is fixed
 * @param fixedValue its value if it is fixed
 */
public record Variable(String name, List<String> values, int site, int fixedValue)
    implements Serializable {
  /** A model whose variables or values have names of their own. */
  public interface Source {
    /** The variables in the user's order, or empty if they are just the sites. */
    Optional<List<Variable>> variables();

    /** The names that the values of every site share, or empty if they go by their numbers. */
    default Optional<List<String>> valueNames() {
      return Optional.empty();
    }
  }

  public static Variable ofSite(String name, List<String> values, int site) {
    return new Variable(name, values, site, 0);
  }

  public static Variable fixed(String name, List<String> values, int value) {
    return new Variable(name, values, -1, value);
  }

  public boolean isFixed() {
    return site < 0;
  }

  /** The variables of any model, in the user's order. */
  public static List<Variable> of(Model model) {
    Optional<Source> source = model instanceof Source own ? Optional.of(own) : Optional.empty();
    Optional<List<String>> shared = source.flatMap(Source::valueNames);
    Map<Integer, List<String>> numbered = new HashMap<>();
    return source
        .flatMap(Source::variables)
        .orElseGet(
            () ->
                IntStream.range(0, model.sites())
                    .mapToObj(
                        site ->
                            ofSite(
                                model.siteName(site),
                                shared.orElseGet(
                                    () ->
                                        numbered.computeIfAbsent(
                                            model.states(site), Variable::numbers)),
                                site))
                    .toList());
  }

  /** The names of values that go by their numbers from 0. */
  public static List<String> numbers(int count) {
    return IntStream.range(0, count).mapToObj(Integer::toString).toList();
  }
}
