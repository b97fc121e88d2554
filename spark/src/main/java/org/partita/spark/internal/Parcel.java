package org.partita.spark.internal;

import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;
import org.partita.estimator.internal.run.Task;

/**
 * Consecutive tasks that run as one Spark job. The parcel ends early once its results fill {@code
 * mostBytes}, since Spark aborts a job whose results are too large.
 */
record Parcel<C, R extends Record>(SharedContext context, List<Task<C, R>> tasks, long mostBytes)
    implements Serializable {

  /** What came of a parcel: the results of its first tasks, and the failure of the next, if any. */
  record Receipt<R>(
      List<Task.Result<R>> results,
      double seconds,
      long bytes,
      @Nullable RuntimeException failure) {}

  /**
   * Follows the last result. A task's own failure travels as a value, since Spark would retry it in
   * vain.
   */
  private record End(double seconds, @Nullable RuntimeException failure) implements Serializable {}

  /** Runs on an executor, and gives what {@link #receipt} reads. */
  byte[][] run() throws IOException, ClassNotFoundException {
    @SuppressWarnings("unchecked") // The runner pairs each round with its own context.
    C shared = (C) context.value();
    long start = System.nanoTime();
    Bytes.Sink sink = new Bytes.Sink();
    try (ObjectOutputStream out = new ObjectOutputStream(sink)) {
      RuntimeException failure = null;
      try {
        for (Task<C, R> task : tasks) {
          out.writeObject(task.run(shared));
          if (sink.size() >= mostBytes) {
            break;
          }
        }
      } catch (CancellationException e) {
        throw e;
      } catch (RuntimeException e) {
        failure = e;
      }
      out.writeObject(new End((System.nanoTime() - start) / 1e9, failure));
    }
    return sink.chunks();
  }

  @SuppressWarnings("unchecked") // The bytes are those that this parcel's tasks wrote.
  Receipt<R> receipt(byte[][] chunks) throws IOException, ClassNotFoundException {
    long bytes = Arrays.stream(chunks).mapToLong(chunk -> chunk.length).sum();
    List<Task.Result<R>> results = new ArrayList<>();
    try (ObjectInputStream in = Bytes.reader(chunks)) {
      while (true) {
        Object next = in.readObject();
        if (next instanceof End end) {
          return new Receipt<>(results, end.seconds, bytes, end.failure);
        }
        results.add((Task.Result<R>) next);
      }
    }
  }

  /** The tasks that a parcel which ended early has left undone. */
  Parcel<C, R> after(int done) {
    return new Parcel<>(context, List.copyOf(tasks.subList(done, tasks.size())), mostBytes);
  }
}
