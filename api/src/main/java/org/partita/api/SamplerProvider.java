package org.partita.api;

/** A sampler that users can name, found through {@link java.util.ServiceLoader}. */
public interface SamplerProvider {
  /** The lower-case name for {@code --sampler}. */
  String name();

  /** One line for {@code partita list}. */
  default String summary() {
    return "";
  }

  /**
   * Says what this sampler can do for a model at every beta of a finite range.
   *
   * @param options what stands under {@code samplers.NAME}
   */
  Offer offer(Model model, Interval betas, Options options);
}
