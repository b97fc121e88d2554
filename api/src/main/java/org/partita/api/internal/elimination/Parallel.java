package org.partita.api.internal.elimination;

import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.partita.api.internal.Cancellation;

/** Runs the independent pieces of one computation, on as many threads as the run has. */
@FunctionalInterface
public interface Parallel {
  Parallel SERIAL =
      (count, piece) ->
          IntStream.range(0, count)
              .forEach(
                  index -> {
                    Cancellation.check();
                    piece.accept(index);
                  });

  /** Calls {@code piece} with each index below {@code count}, and returns when all are done. */
  void forEach(int count, IntConsumer piece);
}
