package org.partita.internal.checkpoint.format1;

import com.google.common.base.Splitter;
import com.google.common.collect.Maps;
import java.net.URLDecoder;
import java.nio.ByteBuffer;
import java.nio.DoubleBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import org.partita.api.BadInputException;
import org.partita.estimator.internal.bracket.PriorWork;
import org.partita.estimator.internal.problem.Settings;
import org.partita.estimator.internal.run.Fields;
import org.partita.estimator.internal.run.RunLog;
import org.partita.estimator.internal.run.Spending;
import org.partita.internal.checkpoint.EarlierFormat;
import org.partita.internal.checkpoint.Fingerprint;

/**
 * The records of a journal in format 1: a header, the epsilons asked for, and the results of tasks.
 */
public final class Format1Journal implements EarlierFormat {
  /** The name that Partita 0.2 gave the work that it took over from this format. */
  private static final String PRIOR_WORK_IN_0_2 = "format-1 bracket";

  private static final List<String> FIRST_RUN_KEYS = List.of("seed", "hurried", "curve", "epsilon");

  /** Format 1 kept only whether there was a limit. */
  private static final double UNKNOWN_TIME_LIMIT = 1e9;

  /**
   * The result of a task: the words of its label, and its arrays. The first array is what it spent.
   */
  record Result(List<String> label, List<double[]> parts) {
    String kind() {
      return label.get(0);
    }

    long number(int word) {
      return Long.parseLong(label.get(word));
    }

    Spending spent() {
      return new Spending(parts.get(0)[0], parts.get(0)[1], parts.get(0)[2]);
    }

    boolean isTrial() {
      return kind().equals("probe") || kind().equals("measure");
    }
  }

  private final Map<String, String> header = new TreeMap<>();
  private final List<Double> epsilons = new ArrayList<>();
  private final List<Result> results = new ArrayList<>();

  @Override
  public void read(String record) {
    List<String> words = Splitter.on(' ').splitToList(record);
    if (words.get(0).equals("run") && header.isEmpty()) {
      Splitter.on(' ')
          .withKeyValueSeparator('=')
          .split(record.substring(record.indexOf(' ') + 1))
          .forEach(
              (key, value) ->
                  header.put(
                      URLDecoder.decode(key, StandardCharsets.UTF_8),
                      URLDecoder.decode(value, StandardCharsets.UTF_8)));
      if (!header.keySet().containsAll(FIRST_RUN_KEYS)) {
        throw new IllegalArgumentException("its header is incomplete");
      }
      epsilons.add(Double.parseDouble(header.get("epsilon")));
    } else if (words.get(0).equals("epsilon") && words.size() == 2 && hasHeader()) {
      epsilons.add(Double.parseDouble(words.get(1)));
    } else if (words.get(0).equals("result") && words.size() > 2 && hasHeader()) {
      DoubleBuffer doubles =
          ByteBuffer.wrap(Base64.getDecoder().decode(words.get(1))).asDoubleBuffer();
      double[] values = new double[doubles.remaining()];
      doubles.get(values);
      results.add(new Result(words.subList(2, words.size()), unpack(values)));
    } else {
      throw new IllegalArgumentException("a record is out of place");
    }
  }

  /** The arrays in one array, where each follows its length. */
  static List<double[]> unpack(double[] packed) {
    List<double[]> parts = new ArrayList<>();
    for (int at = 0; at < packed.length; at += 1 + (int) packed[at]) {
      parts.add(Arrays.copyOfRange(packed, at + 1, at + 1 + (int) packed[at]));
    }
    return parts;
  }

  static BadInputException damaged(String how) {
    return new BadInputException(
        "The checkpoint, which is in format 1, is damaged or was written with other plug-ins: "
            + how
            + ". It is left as it was. Use another folder.");
  }

  private boolean hasHeader() {
    return !header.isEmpty();
  }

  /**
   * This format could not tell models apart by their last digits, so the present ones are taken on
   * trust.
   */
  @Override
  public Optional<Origin> origin(Map<String, String> present) {
    if (!hasHeader()) {
      return Optional.empty();
    }
    Map<String, String> problem =
        new TreeMap<>(Maps.filterKeys(header, key -> !FIRST_RUN_KEYS.contains(key)));
    problem.putAll(Maps.filterKeys(present, Fingerprint.LAST_DIGITS::equals));
    return Optional.of(new Origin(Long.parseLong(header.get("seed")), firstRun(), problem));
  }

  @Override
  public List<RunLog.Entry> entries(Settings settings, Wiring wiring) {
    RecordedTrials trials = new RecordedTrials(this);
    return hasHeader()
        ? wiring
            .part(Migration.class, atFirstEpsilon(settings), trials, new MemoryLog())
            .entries(this, trials)
        : List.of();
  }

  @Override
  public RunLog.Entry renamed(RunLog.Entry entry) {
    if (!PRIOR_WORK_IN_0_2.equals(entry.fields().values().get("name"))) {
      return entry;
    }
    SortedMap<String, Object> values = new TreeMap<>(entry.fields().values());
    values.put("name", PriorWork.DECISION);
    return new RunLog.Entry(entry.kind(), new Fields(values));
  }

  private Settings.FirstRun firstRun() {
    return new Settings.FirstRun(
        Boolean.parseBoolean(header.get("hurried")) ? UNKNOWN_TIME_LIMIT : Double.POSITIVE_INFINITY,
        Boolean.parseBoolean(header.get("curve")));
  }

  /** The settings for which the old run was planned. */
  private Settings atFirstEpsilon(Settings now) {
    Settings.Accuracy accuracy =
        new Settings.Accuracy(
            epsilons.get(0),
            now.accuracy().confidence(),
            now.accuracy().kappa(),
            now.accuracy().requireProof());
    return new Settings(
        now.method(),
        now.sampler(),
        accuracy,
        now.tuning(),
        now.mixing(),
        now.groupSize(),
        now.drawsOnly(),
        now.tables(),
        now.curve(),
        now.seed(),
        now.firstRun());
  }

  List<Double> epsilons() {
    return epsilons;
  }

  List<Result> results() {
    return results;
  }
}
