package org.partita.samplers.internal.singlesite;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.IntBuffer;
import java.nio.LongBuffer;
import org.apache.commons.rng.UniformRandomProvider;
import org.partita.samplers.internal.support.RandomWords;

/**
 * Rows of random ints. They are copied from {@link RandomWords} through a buffer, since a loop that
 * splits longs would not vectorise.
 */
final class RandomInts {
  private final RandomWords generator;
  private final long[] words;
  private final int[][] rows;
  private final LongBuffer asLongs;
  private final IntBuffer asInts;

  RandomInts(int rowCount, int width, UniformRandomProvider seeds) {
    this.words = new long[width];
    this.generator = new RandomWords(width, seeds);
    this.rows = new int[rowCount][width];
    // A fixed byte order gives every machine the same digits.
    ByteBuffer bytes = ByteBuffer.allocate(Long.BYTES * width).order(ByteOrder.LITTLE_ENDIAN);
    this.asLongs = bytes.asLongBuffer();
    this.asInts = bytes.asIntBuffer();
  }

  /**
   * The rows, whose number must be even, each with {@code count} fresh ints. The next call
   * overwrites them.
   */
  int[][] next(int count) {
    for (int row = 0; row < rows.length; row += 2) {
      generator.fill(words, count);
      asLongs.put(0, words, 0, count);
      asInts.get(0, rows[row], 0, count);
      asInts.get(count, rows[row + 1], 0, count);
    }
    return rows;
  }
}
