package org.partita.api;

/**
 * Independent sets or matchings of a graph. Each site is empty (0) or occupied (1), conflicting
 * sites are never both occupied, and H counts the occupied ones: the fugacity is {@code
 * exp(-beta)}.
 */
public interface Packing extends Model {
  /** What is packed. */
  enum Kind {
    /** Sites are vertices, and conflict when adjacent. */
    INDEPENDENT_SETS,
    /** Sites are edges, and conflict when they share a vertex. */
    MATCHINGS
  }

  Kind kind();

  Graph graph();

  @Override
  default int states(int site) {
    return 2;
  }
}
