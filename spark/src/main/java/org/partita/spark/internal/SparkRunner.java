package org.partita.spark.internal;

import java.io.Serializable;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import java.util.stream.LongStream;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkContext;
import org.apache.spark.SparkEnv;
import org.apache.spark.api.java.JavaFutureAction;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.serializer.JavaSerializer;
import org.jspecify.annotations.Nullable;
import org.partita.api.BadInputException;
import org.partita.api.RefusalException;
import org.partita.estimator.internal.run.ExecutorRunner;
import org.partita.estimator.internal.run.Round;
import org.partita.estimator.internal.run.RunnerProvider;
import org.partita.estimator.internal.run.Task;
import org.partita.estimator.internal.run.TaskRunner;

/**
 * Runs tasks on a Spark cluster. The shared context, which holds the model, is broadcast once.
 *
 * <p>Consecutive tasks travel in parcels, each a Spark job of one partition, so that no core waits
 * at a barrier. The clock sizes the parcels, which changes no result. Spark itself reruns a parcel
 * whose executor is lost.
 */
public final class SparkRunner implements TaskRunner {
  /** Long parcels spread the cost of scheduling, but a crash loses those in flight. */
  private static final double LEAST_PARCEL_SECONDS = 2;

  private static final double MOST_PARCEL_SECONDS = 20;

  /** Parcels grow with the round, since the one in which a bracket ends is partly wasted. */
  private static final double PARCEL_SHARE = 0.1;

  private static final int MOST_TASKS_IN_PARCEL = 1000;

  /** Registers the runner. The master and the resources come from spark-submit. */
  public static final class Provider implements RunnerProvider {
    @Override
    public String name() {
      return "spark";
    }

    @Override
    public TaskRunner create() {
      return new SparkRunner();
    }
  }

  /**
   * What came of a parcel. A task's own failure travels as a value, since Spark would retry it in
   * vain and then bury its message.
   */
  private record Receipt<R>(
      List<Task.Result<R>> results, double seconds, @Nullable RuntimeException failure)
      implements Serializable {}

  private record Parcel<C, R extends Record>(Broadcast<C> context, List<Task<C, R>> tasks)
      implements Serializable {
    Receipt<R> run() {
      C shared = context.value();
      long start = System.nanoTime();
      List<Task.Result<R>> results = new ArrayList<>();
      try {
        tasks.forEach(task -> results.add(task.run(shared)));
        return new Receipt<>(results, (System.nanoTime() - start) / 1e9, null);
      } catch (CancellationException e) {
        throw e;
      } catch (RuntimeException e) {
        return new Receipt<>(results, 0, e);
      }
    }
  }

  private final JavaSparkContext spark;
  private final boolean startedSpark = SparkEnv.get() == null;

  private final IdentityHashMap<Object, Broadcast<?>> broadcasts = new IdentityHashMap<>();

  private SparkRunner() {
    SparkConf conf =
        new SparkConf()
            .setIfMissing("spark.app.name", "partita")
            .setIfMissing("spark.log.level", "WARN")
            .set("spark.serializer", JavaSerializer.class.getName());
    try {
      spark = JavaSparkContext.fromSparkContext(SparkContext.getOrCreate(conf));
    } catch (Exception e) {
      // Scala throws checked exceptions without declaring them.
      throw new BadInputException(
          "Spark did not start: "
              + e.getMessage()
              + ". 'runner = spark' needs spark-submit; see docs/long-runs.md.",
          e);
    }
    spark.setJobGroup("partita", "Partita tasks", true);
  }

  @Override
  public <C extends Serializable, R extends Record> void run(
      C context, Round<C, R> round, BooleanSupplier stop) {
    @SuppressWarnings("unchecked") // Each context is the key of its own broadcast.
    Broadcast<C> shared = (Broadcast<C>) broadcasts.computeIfAbsent(context, this::broadcast);
    Deque<JavaFutureAction<List<Receipt<R>>>> pending = new ArrayDeque<>();
    double tasksPerParcel = 1;
    long sent = 0;
    long start = System.nanoTime();
    try {
      for (long merged = 0; merged < round.size(); ) {
        while (sent < round.size() && pending.size() < 2 * parallelism()) {
          // Parcels shrink towards the end of a round, so that the cores finish together.
          long size =
              Math.max(
                  1, Math.min((long) tasksPerParcel, (round.size() - sent) / (2L * parallelism())));
          Parcel<C, R> parcel =
              new Parcel<>(
                  shared,
                  LongStream.range(sent, sent + size).<Task<C, R>>mapToObj(round.tasks()).toList());
          pending.add(spark.parallelize(List.of(parcel), 1).map(Parcel::run).collectAsync());
          sent += size;
        }
        Receipt<R> receipt = await(pending.getFirst(), stop);
        pending.removeFirst();
        for (Task.Result<R> result : receipt.results) {
          if (!round.merger().merge(merged++, result)) {
            return;
          }
        }
        if (receipt.failure != null) {
          throw receipt.failure;
        }
        double seconds =
            Math.max(
                LEAST_PARCEL_SECONDS,
                Math.min(MOST_PARCEL_SECONDS, PARCEL_SHARE * (System.nanoTime() - start) / 1e9));
        tasksPerParcel =
            Math.min(MOST_TASKS_IN_PARCEL, seconds * receipt.results.size() / receipt.seconds);
      }
    } finally {
      pending.forEach(job -> job.cancel(true));
    }
  }

  private Broadcast<?> broadcast(Object context) {
    try {
      return spark.broadcast(context);
    } catch (Exception | LinkageError e) {
      // Scala throws checked exceptions without declaring them, and Spark can fail while explaining
      // one.
      throw new BadInputException(
          "The run could not be sent to Spark's executors ("
              + e.toString().lines().findFirst().orElse("")
              + "). A model of your own, and each part that a Guice module replaces, must be serializable.",
          e);
    }
  }

  private static <R> Receipt<R> await(
      JavaFutureAction<List<Receipt<R>>> job, BooleanSupplier stop) {
    try {
      return ExecutorRunner.await(job, stop).get(0);
    } catch (CancellationException e) {
      throw e;
    } catch (RuntimeException e) {
      throw new RefusalException(
          "Spark could not finish a task: "
              + String.valueOf(e.getMessage()).lines().findFirst().orElse("")
              + "\nWith --checkpoint, the same command goes on from the last saved task.");
    }
  }

  @Override
  public int parallelism() {
    return spark.defaultParallelism();
  }

  /** A Spark context that the application had started is left running. */
  @Override
  public void close() {
    if (startedSpark) {
      spark.close();
    } else {
      broadcasts.values().forEach(Broadcast::unpersist);
    }
  }
}
