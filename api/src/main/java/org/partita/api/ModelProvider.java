package org.partita.api;

/** A model that users can name, found through {@link java.util.ServiceLoader}. */
public interface ModelProvider {
  /** The lower-case name for {@code --model}. */
  String name();

  /** One line for {@code partita list}. */
  default String summary() {
    return "";
  }

  /**
   * Builds the model. The options are {@code graph}, {@code file}, {@code states} and the other
   * shared model keys, and whatever stands under {@code models.NAME}.
   */
  Model create(Options options);
}
