package org.partita.samplers.internal.support;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A value made on first use. Most offers are never taken up, so their tables are not built until
 * then.
 */
public final class Lazy<T> implements Supplier<T> {
  private final Supplier<T> maker;
  private @Nullable T value;

  public Lazy(Supplier<T> maker) {
    this.maker = maker;
  }

  @Override
  public synchronized T get() {
    if (value == null) {
      value = maker.get();
    }
    return value;
  }
}
