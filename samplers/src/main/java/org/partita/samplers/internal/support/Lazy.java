package org.partita.samplers.internal.support;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A value made on first use. Most offers are never taken up, so their tables are not built until
 * then.
 */
public final class Lazy<T> implements Supplier<T> {
  private final Supplier<T> factory;
  private @Nullable T value;

  public Lazy(Supplier<T> factory) {
    this.factory = factory;
  }

  @Override
  public synchronized T get() {
    if (value == null) {
      value = factory.get();
    }
    return value;
  }
}
