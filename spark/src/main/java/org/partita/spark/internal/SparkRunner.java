package org.partita.spark.internal;

import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayDeque;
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
import org.partita.api.BadInputException;
import org.partita.estimator.internal.run.ExecutorRunner;
import org.partita.estimator.internal.run.Round;
import org.partita.estimator.internal.run.RunnerProvider;
import org.partita.estimator.internal.run.Task;
import org.partita.estimator.internal.run.TaskRunner;

/**
 * Runs tasks on a Spark cluster. The shared context, which holds the model, is broadcast once.
 *
 * <p>Consecutive tasks travel in parcels, each a Spark job of one partition, so that no core waits
 * at a barrier. The clock and the size of their results set the length of parcels, which changes no
 * result. Spark itself reruns a parcel whose executor is lost.
 */
public final class SparkRunner implements TaskRunner {
  /** Long parcels spread the cost of scheduling, but a crash loses those in flight. */
  private static final double LEAST_PARCEL_SECONDS = 2;

  private static final double MOST_PARCEL_SECONDS = 20;

  /** Parcels grow with the round, since the one in which a bracket ends is partly wasted. */
  private static final double PARCEL_SHARE = 0.1;

  private static final int MOST_TASKS_IN_PARCEL = 1000;

  private static final String INTERRUPT_ON_CANCEL = "spark.job.interruptOnCancel";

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

  private record Job<C, R extends Record>(
      Parcel<C, R> parcel, JavaFutureAction<List<byte[][]>> future) {}

  private final JavaSparkContext spark;
  private final boolean startedSpark = SparkEnv.get() == null;

  private final IdentityHashMap<Object, SharedContext> broadcasts = new IdentityHashMap<>();

  private SparkRunner() {
    SparkConf conf =
        new SparkConf()
            .setIfMissing("spark.app.name", "partita")
            .setIfMissing("spark.log.level", "WARN");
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
  }

  @Override
  public <C extends Serializable, R extends Record> void run(
      C context, Round<C, R> round, BooleanSupplier stop) {
    SharedContext shared =
        broadcasts.computeIfAbsent(context, key -> SharedContext.send(spark, key));
    long mostBytes = mostParcelBytes();
    Deque<Job<C, R>> pending = new ArrayDeque<>();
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
          List<Task<C, R>> tasks =
              LongStream.range(sent, sent + size).<Task<C, R>>mapToObj(round.tasks()).toList();
          pending.add(submit(new Parcel<>(shared, tasks, mostBytes)));
          sent += size;
        }
        Parcel.Receipt<R> receipt = await(pending.getFirst(), stop);
        Parcel<C, R> parcel = pending.removeFirst().parcel;
        for (Task.Result<R> result : receipt.results()) {
          if (!round.merger().merge(merged++, result)) {
            return;
          }
        }
        RuntimeException failure = receipt.failure();
        if (failure != null) {
          throw failure;
        }
        int done = receipt.results().size();
        if (done < parcel.tasks().size()) {
          pending.addFirst(submit(parcel.after(done)));
        }
        double seconds =
            Math.max(
                LEAST_PARCEL_SECONDS,
                Math.min(MOST_PARCEL_SECONDS, PARCEL_SHARE * (System.nanoTime() - start) / 1e9));
        double growth = Math.min(seconds / receipt.seconds(), (double) mostBytes / receipt.bytes());
        tasksPerParcel = Math.min(MOST_TASKS_IN_PARCEL, growth * done);
      }
    } finally {
      pending.forEach(job -> job.future.cancel(true));
    }
  }

  /**
   * A parcel passes this size by at most one result, for which Spark's limit must leave room. All
   * the parcels in flight may also wait in the driver's heap.
   */
  private long mostParcelBytes() {
    long limit = spark.getConf().getSizeAsBytes("spark.driver.maxResultSize", "1g");
    long heapShare = Runtime.getRuntime().maxMemory() / (2L * parallelism());
    return (limit > 0 ? Math.min(limit, heapShare) : heapShare) / 4;
  }

  /** The job stays in the caller's job group, so that cancelling that group stops the run. */
  private <C, R extends Record> Job<C, R> submit(Parcel<C, R> parcel) {
    String before = spark.getLocalProperty(INTERRUPT_ON_CANCEL);
    spark.setLocalProperty(INTERRUPT_ON_CANCEL, "true");
    try {
      // The parcel travels in the closure, which Spark always writes with Java serialization.
      return new Job<>(
          parcel, spark.parallelize(List.of(0), 1).map(unused -> parcel.run()).collectAsync());
    } catch (Exception e) {
      throw Failures.ofJob(e);
    } finally {
      spark.setLocalProperty(INTERRUPT_ON_CANCEL, before);
    }
  }

  private static <R extends Record> Parcel.Receipt<R> await(Job<?, R> job, BooleanSupplier stop) {
    try {
      return job.parcel.receipt(ExecutorRunner.await(job.future, stop).get(0));
    } catch (CancellationException e) {
      throw e;
    } catch (IOException | ClassNotFoundException | RuntimeException e) {
      throw Failures.ofJob(e);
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
      broadcasts.values().forEach(shared -> shared.broadcast().unpersist());
    }
  }
}
