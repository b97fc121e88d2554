package org.partita.benchmarks.soak;

/** The spin Hamiltonians of docs/models.md, as the multiples of each coupling and each field. */
enum SpinConvention {
  DISAGREEMENT,
  PHYSICS_ISING,
  PHYSICS_POTTS,
  DIMOD_SPIN,
  DIMOD_BINARY;

  int coupling(int x, int y) {
    return switch (this) {
      case DISAGREEMENT -> x != y ? 1 : 0;
      case PHYSICS_ISING -> -spin(x) * spin(y);
      case PHYSICS_POTTS -> x == y ? -1 : 0;
      case DIMOD_SPIN -> spin(x) * spin(y);
      case DIMOD_BINARY -> x * y;
    };
  }

  int field(int x) {
    return switch (this) {
      case DISAGREEMENT, DIMOD_BINARY -> x == 1 ? 1 : 0;
      case PHYSICS_ISING -> -spin(x);
      case PHYSICS_POTTS -> x == 1 ? -1 : 0;
      case DIMOD_SPIN -> spin(x);
    };
  }

  private static int spin(int x) {
    return 2 * x - 1;
  }
}
