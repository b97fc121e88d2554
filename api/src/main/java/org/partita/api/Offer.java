package org.partita.api;

import java.util.Optional;

/** A sampler's answer to a model: a Markov chain, an oracle, or the reason for neither. */
public sealed interface Offer {
  /** The reason completes "NAME declines this model: ...". */
  record Declined(String reason) implements Offer {}

  /** A kernel, which a mixing bound or the user's mixing settings turn into an oracle. */
  record Chain(Kernel kernel, Optional<MixingBound> bound) implements Offer {}

  /** A source of samples that needs no mixing time, such as an exact sampler. */
  record Direct(Oracle oracle) implements Offer {}

  static Offer declined(String reason) {
    return new Declined(reason);
  }

  static Offer of(Kernel kernel) {
    return new Chain(kernel, Optional.empty());
  }

  static Offer of(Kernel kernel, MixingBound bound) {
    return new Chain(kernel, Optional.of(bound));
  }

  static Offer of(Oracle oracle) {
    return new Direct(oracle);
  }
}
