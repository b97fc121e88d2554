package org.partita.estimator.internal.oracle;

import java.io.Serializable;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.partita.api.MixingTime;
import org.partita.api.OracleFactory;
import org.partita.api.RandomStreams;

/**
 * The parts of a run that a user's Guice module has replaced, and on which its answer then rests.
 */
public record Replacements(
    @Nullable OracleFactory oracle,
    @Nullable MixingTime mixingTime,
    @Nullable RandomStreams streams)
    implements Serializable {
  public static final Replacements NONE = new Replacements(null, null, null);

  /** The replaced parts, by the names that users know them by. */
  public Map<String, Object> byName() {
    Map<String, Object> parts = new TreeMap<>();
    Optional.ofNullable(oracle).ifPresent(part -> parts.put("oracle", part));
    Optional.ofNullable(mixingTime).ifPresent(part -> parts.put("mixing time", part));
    Optional.ofNullable(streams).ifPresent(part -> parts.put("random streams", part));
    return parts;
  }
}
