package org.partita.internal.checkpoint;

import com.google.common.base.Splitter;
import java.io.Serializable;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.nio.ByteBuffer;
import java.nio.DoubleBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.partita.api.BadInputException;
import org.partita.api.internal.Round;
import org.partita.api.internal.Task;
import org.partita.api.internal.TaskRunner;
import org.partita.estimator.internal.Settings;

/**
 * Saves the result of every merged task, and gives stored results back in place of running their
 * tasks. A run is a function of its tasks' results, so replaying them restores it exactly, and no
 * estimator has any state of its own to save. docs/long-runs.md describes the records.
 */
public final class Checkpoint implements AutoCloseable {
  private static final List<String> COURSE_KEYS = List.of("seed", "hurried", "curve", "epsilon");

  private record Result(String task, double[] values) {}

  private final Path folder;
  private final Map<String, String> header = new TreeMap<>();
  private final List<Double> epsilons = new ArrayList<>();
  private final Deque<Result> stored = new ArrayDeque<>();

  /**
   * Records that wait for the first new result, so that a run that is refused leaves the folder as
   * it was.
   */
  private final List<String> pending = new ArrayList<>();

  private final Journal journal;
  private final Settings settings;

  private Checkpoint(
      Path folder, Map<String, String> fingerprint, Settings given, boolean seedWasGiven) {
    this.folder = folder;
    this.journal = Journal.open(folder, this::read);
    double epsilon = given.accuracy().epsilon();
    if (header.isEmpty()) {
      Map<String, String> fresh = new TreeMap<>(fingerprint);
      fresh.putAll(
          Map.of(
              "seed",
              Long.toString(given.seed()),
              "hurried",
              Boolean.toString(given.course().hurried()),
              "curve",
              Boolean.toString(given.course().wantsCurve()),
              "epsilon",
              Double.toHexString(epsilon)));
      add(
          "run "
              + fresh.entrySet().stream()
                  .map(entry -> encode(entry.getKey()) + "=" + encode(entry.getValue()))
                  .collect(Collectors.joining(" ")));
    }
    List<String> differing =
        Stream.concat(header.keySet().stream(), fingerprint.keySet().stream())
            .distinct()
            .filter(
                key ->
                    key.equals("seed")
                        ? seedWasGiven && !Long.toString(given.seed()).equals(header.get(key))
                        : !COURSE_KEYS.contains(key)
                            && !Objects.equals(header.get(key), fingerprint.get(key)))
            .toList();
    if (!differing.isEmpty()) {
      journal.close();
      throw new BadInputException(
          "The checkpoint "
              + folder
              + " holds a different problem: it differs in "
              + String.join(", ", differing)
              + ". Repeat its settings, or use another folder.");
    }
    if (epsilon < epsilons.get(epsilons.size() - 1)) {
      add("epsilon " + Double.toHexString(epsilon));
    }
    this.settings =
        new Settings(
            given.method(),
            given.sampler(),
            given.accuracy(),
            given.tuning(),
            given.mixing(),
            given.groupSize(),
            given.drawsOnly(),
            Long.parseLong(header.get("seed")),
            new Settings.Course(
                Boolean.parseBoolean(header.get("hurried")),
                Boolean.parseBoolean(header.get("curve")),
                epsilons));
  }

  /** Opens or starts a checkpoint, and refuses one that is damaged, in use, or for another run. */
  public static Checkpoint open(
      Path folder, Map<String, String> fingerprint, Settings given, boolean seedWasGiven) {
    return new Checkpoint(folder, fingerprint, given, seedWasGiven);
  }

  /** The given settings, with the seed and the course of the run that began this checkpoint. */
  public Settings settings() {
    return settings;
  }

  private static String encode(String text) {
    return URLEncoder.encode(text, StandardCharsets.UTF_8);
  }

  private void add(String record) {
    read(record);
    pending.add(record);
  }

  private void read(String record) {
    List<String> words = Splitter.on(' ').limit(3).splitToList(record);
    if (words.get(0).equals("run") && header.isEmpty()) {
      Splitter.on(' ')
          .withKeyValueSeparator('=')
          .split(record.substring(record.indexOf(' ') + 1))
          .forEach(
              (key, value) ->
                  header.put(
                      URLDecoder.decode(key, StandardCharsets.UTF_8),
                      URLDecoder.decode(value, StandardCharsets.UTF_8)));
      if (!header.keySet().containsAll(COURSE_KEYS)) {
        throw new IllegalArgumentException("its header is incomplete");
      }
      epsilons.add(Double.parseDouble(header.get("epsilon")));
    } else if (words.get(0).equals("epsilon") && words.size() == 2 && !header.isEmpty()) {
      epsilons.add(Double.parseDouble(words.get(1)));
    } else if (words.get(0).equals("result") && words.size() == 3 && !header.isEmpty()) {
      DoubleBuffer doubles =
          ByteBuffer.wrap(Base64.getDecoder().decode(words.get(1))).asDoubleBuffer();
      double[] values = new double[doubles.remaining()];
      doubles.get(values);
      stored.add(new Result(words.get(2), values));
    } else {
      throw new IllegalArgumentException("a record is out of place");
    }
  }

  private double[] replay(String task) {
    Result result = stored.removeFirst();
    if (!result.task.equals(task)) {
      throw new BadInputException(
          "The checkpoint "
              + folder
              + " is damaged, or was written with other plug-ins: it holds the task '"
              + result.task
              + "' where '"
              + task
              + "' is due. Use another folder.");
    }
    return result.values;
  }

  private void save(String task, double[] values) {
    ByteBuffer bytes = ByteBuffer.allocate(Double.BYTES * values.length);
    bytes.asDoubleBuffer().put(values);
    pending.add("result " + Base64.getEncoder().encodeToString(bytes.array()) + " " + task);
    pending.forEach(journal::append);
    pending.clear();
  }

  /**
   * A runner that replays what is stored, then hands over to another and saves what that one
   * finishes.
   */
  public TaskRunner around(TaskRunner inner) {
    return new TaskRunner() {
      @Override
      public <C extends Serializable> void run(C context, Round<C> round, BooleanSupplier stop) {
        long replayed = 0;
        for (; replayed < round.size() && !stored.isEmpty(); replayed++) {
          if (!round.merge(replayed, replay(round.task(replayed).label()))) {
            return;
          }
        }
        long first = replayed;
        inner.run(
            context,
            new Round<>() {
              @Override
              public long size() {
                return round.size() - first;
              }

              @Override
              public Task<C> task(long index) {
                return round.task(first + index);
              }

              @Override
              public boolean merge(long index, double[] result) {
                save(task(index).label(), result);
                return round.merge(first + index, result);
              }
            },
            stop);
      }

      @Override
      public int parallelism() {
        return inner.parallelism();
      }

      @Override
      public void close() {
        inner.close();
      }
    };
  }

  @Override
  public void close() {
    journal.close();
  }
}
