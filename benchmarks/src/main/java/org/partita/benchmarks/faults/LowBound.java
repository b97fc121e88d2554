package org.partita.benchmarks.faults;

import java.lang.reflect.InvocationTargetException;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.function.UnaryOperator;
import org.partita.api.Model;
import org.partita.api.internal.elimination.Elimination;
import org.partita.api.internal.elimination.Eliminator;
import org.partita.api.internal.elimination.MiniBucketBound;
import org.partita.api.internal.elimination.Proposals;
import org.partita.elimination.internal.TableEliminator;

/**
 * A planted fault, which the soak must catch: wherever a bucket is split, the bound U is 1% too
 * low.
 */
final class LowBound implements Eliminator {
  private static final long serialVersionUID = 1;

  private final Eliminator honest = new TableEliminator();

  @Override
  public double preparationNanos(Model model) {
    return honest.preparationNanos(model);
  }

  @Override
  public double preparationBytes(Model model) {
    return honest.preparationBytes(model);
  }

  @Override
  public Elimination prepare(Model model, double beta) {
    return altered(
        Elimination.class,
        honest.prepare(model, beta),
        "miniBuckets",
        built -> {
          MiniBucketBound tables = (MiniBucketBound) built;
          return tables.isExact()
              ? tables
              : altered(
                  MiniBucketBound.class, tables, "logBound", log -> (double) log + Math.log(0.99));
        });
  }

  @Override
  public Proposals.Limits proposalNeeds(Model model) {
    return honest.proposalNeeds(model);
  }

  @Override
  public Proposals proposals(Model model, double beta) {
    return honest.proposals(model, beta);
  }

  @Override
  public OptionalDouble energyUnit(Model model) {
    return honest.energyUnit(model);
  }

  /** An object that behaves like another, except that the result of one method is changed. */
  private static <T> T altered(
      Class<T> type, T original, String name, UnaryOperator<Object> change) {
    return type.cast(
        java.lang.reflect.Proxy.newProxyInstance(
            type.getClassLoader(),
            new Class<?>[] {type},
            (proxy, method, arguments) -> {
              try {
                Object result = method.invoke(original, arguments);
                return method.getName().equals(name) ? change.apply(result) : result;
              } catch (InvocationTargetException e) {
                throw Objects.requireNonNullElse(e.getCause(), e);
              }
            }));
  }
}
