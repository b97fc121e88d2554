package org.partita.internal.checkpoint;

import com.google.common.collect.Maps;
import com.google.common.collect.Sets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.partita.api.BadInputException;
import org.partita.estimator.internal.problem.Settings;
import org.partita.estimator.internal.run.Fields;
import org.partita.estimator.internal.run.RunLog;
import org.partita.internal.checkpoint.format1.Format1Journal;

/**
 * The log of a run, kept in a folder. Its records say what they are, so they stay valid when the
 * planner changes. docs/long-runs.md describes them.
 */
public final class Checkpoint implements RunLog, AutoCloseable {
  private static final String HEADER = "run";

  record Setting(String key, String value) {}

  /** The first record: which problem this is, and what the first run fixed for all later ones. */
  record Header(long seed, Settings.FirstRun firstRun, List<Setting> problem) {
    static Header of(long seed, Settings.FirstRun firstRun, Map<String, String> problem) {
      return new Header(
          seed,
          firstRun,
          new TreeMap<>(problem)
              .entrySet().stream()
                  .map(part -> new Setting(part.getKey(), part.getValue()))
                  .toList());
    }
  }

  private final String version;
  private final List<Entry> stored = new ArrayList<>();
  private final Format1Journal old = new Format1Journal();
  private final Journal journal;
  private final Settings settings;

  /**
   * Entries wait for the first new one, so that a run that is refused leaves the folder as it was.
   */
  private final List<Entry> unwritten = new ArrayList<>();

  private int written;

  private Checkpoint(
      Path folder,
      Map<String, String> fingerprint,
      Settings given,
      boolean seedWasGiven,
      String version) {
    this.version = version;
    this.journal =
        Journal.open(folder, format -> format == Journal.FORMAT ? this::read : old::read);
    this.written = stored.size();
    Header header =
        written > 0
            ? stored.get(0).fields().as(Header.class)
            : old.hasHeader()
                ? Header.of(
                    old.seed(), old.firstRun(), withLastDigits(old.fingerprint(), fingerprint))
                : Header.of(given.seed(), given.firstRun(), fingerprint);
    if (written == 0) {
      unwritten.add(new Entry(HEADER, Fields.of(header)));
    }
    Set<Setting> asked = Set.copyOf(Header.of(0, given.firstRun(), fingerprint).problem);
    List<String> differing =
        Stream.concat(
                Sets.symmetricDifference(Set.copyOf(header.problem), asked).stream()
                    .map(Setting::key),
                seedWasGiven && given.seed() != header.seed ? Stream.of("seed") : Stream.empty())
            .distinct()
            .sorted()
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
    this.settings = given.continuing(header.seed, header.firstRun);
  }

  /**
   * Format 1 could not tell models apart by their last digits, so the present model is taken on
   * trust.
   */
  private static Map<String, String> withLastDigits(
      Map<String, String> old, Map<String, String> present) {
    Map<String, String> merged = new TreeMap<>(old);
    merged.putAll(Maps.filterKeys(present, Fingerprint.LAST_DIGITS::equals));
    return merged;
  }

  /** Opens or starts a checkpoint, and refuses one that is damaged, in use, or for another run. */
  public static Checkpoint open(
      Path folder,
      Map<String, String> fingerprint,
      Settings given,
      boolean seedWasGiven,
      String version) {
    return new Checkpoint(folder, fingerprint, given, seedWasGiven, version);
  }

  private void read(String record) {
    Entry entry = EntryText.read(stored.size(), record);
    if (stored.isEmpty()) {
      // A header that cannot be read is reported with its line.
      entry.fields().as(Header.class);
    }
    stored.add(entry);
  }

  /**
   * The given settings, with the seed and the first choices of the run that began this checkpoint.
   */
  public Settings settings() {
    return settings;
  }

  /**
   * If the folder holds format 1, takes its work over. The folder changes only once there is new
   * work to save.
   */
  public void migrateWith(Function<Format1Journal, List<Entry>> migration) {
    if (old.hasHeader()) {
      stored.addAll(migration.apply(old));
      unwritten.addAll(stored);
    }
  }

  @Override
  public List<Entry> stored() {
    return Collections.unmodifiableList(stored);
  }

  @Override
  public void append(Entry entry) {
    unwritten.add(entry);
    journal.append(
        IntStream.range(0, unwritten.size())
            .mapToObj(i -> EntryText.write(written + i, unwritten.get(i)))
            .toList());
    written += unwritten.size();
    unwritten.clear();
  }

  @Override
  public String version() {
    return version;
  }

  @Override
  public void close() {
    journal.close();
  }
}
