package org.partita.estimator.internal.run;

import java.io.Serializable;

/**
 * Stands in for a record on its way to another machine. A record with an {@code Optional} returns
 * this from {@code writeReplace}, since Java cannot serialise that type.
 */
public record SerialForm(Class<? extends Record> type, Fields fields) implements Serializable {
  public static SerialForm of(Record value) {
    return new SerialForm(value.getClass(), Fields.of(value));
  }

  private Object readResolve() {
    return fields.as(type);
  }
}
