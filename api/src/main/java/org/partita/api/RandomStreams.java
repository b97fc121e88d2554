package org.partita.api;

import org.apache.commons.rng.UniformRandomProvider;

/**
 * Makes the random streams of a run. Bind one in a Guice module to replace Partita's generator. The
 * answer is then {@code assumed} at best. On a cluster it must be serializable.
 */
@FunctionalInterface
public interface RandomStreams {
  /**
   * A new generator, whose numbers depend on the seed and the path alone. Generators for different
   * paths must be independent. Several threads call this at once.
   */
  UniformRandomProvider stream(long seed, long... path);
}
