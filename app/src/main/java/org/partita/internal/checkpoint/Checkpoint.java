package org.partita.internal.checkpoint;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.partita.api.BadInputException;
import org.partita.estimator.internal.problem.Settings;
import org.partita.estimator.internal.run.Fields;
import org.partita.estimator.internal.run.RunLog;

/**
 * The log of a run, kept in a folder. Its records say what they are, so they stay valid when the
 * planner changes. docs/long-runs.md describes them.
 */
public final class Checkpoint implements RunLog, AutoCloseable {
  private static final String HEADER = "run";

  /** The record that adds a sketch to a checkpoint whose header has none. */
  private static final String LATE_SKETCH = "model";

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

    Map<String, String> parts() {
      return problem.stream().collect(Collectors.toMap(Setting::key, Setting::value));
    }
  }

  /** Fields of the header that Partita 0.2 did not write. */
  record Sketched(ModelSketch sketch) {}

  private final String version;
  private final List<Entry> stored = new ArrayList<>();
  private final EarlierFormat old;
  private final Journal journal;
  private final Settings settings;

  /**
   * Entries wait for the first new one, so that a run that is refused leaves the folder as it was.
   */
  private final List<Entry> unwritten = new ArrayList<>();

  private int written;
  private @Nullable ModelSketch storedSketch;

  private Checkpoint(
      Path folder,
      Fingerprint fingerprint,
      Settings given,
      boolean seedWasGiven,
      String version,
      EarlierFormat old) {
    this.version = version;
    this.old = old;
    this.journal =
        Journal.open(folder, format -> format == Journal.FORMAT ? this::read : old::read);
    this.written = stored.size();
    Header header =
        written > 0
            ? stored.get(0).fields().as(Header.class)
            : old.origin(fingerprint.parts())
                .map(origin -> Header.of(origin.seed(), origin.firstRun(), origin.problem()))
                .orElseGet(() -> Header.of(given.seed(), given.firstRun(), fingerprint.parts()));
    Fields sketched = Fields.of(new Sketched(fingerprint.sketch()));
    if (written == 0) {
      Fields fields = Fields.of(header);
      fields.values().putAll(sketched.values());
      unwritten.add(new Entry(HEADER, fields));
    } else if (storedSketch == null) {
      unwritten.add(new Entry(LATE_SKETCH, sketched));
    }
    SortedSet<String> differing = fingerprint.differences(header.parts(), storedSketch);
    if (seedWasGiven && given.seed() != header.seed) {
      differing.add("seed");
    }
    if (!differing.isEmpty()) {
      journal.close();
      throw new BadInputException(
          "The checkpoint "
              + folder
              + " holds a different problem: it differs in "
              + String.join(", ", differing)
              + ". Repeat its settings, or use another folder."
              + (storedSketch == null && Fingerprint.MODEL_HASHES.containsAll(differing)
                  ? " If the model is the same, this Java may round logarithms differently from the one that began the checkpoint. Continue it there with this version of Partita; once that has saved new work, it can be moved."
                  : ""));
    }
    this.settings = given.continuing(header.seed, header.firstRun);
  }

  /** Opens or starts a checkpoint, and refuses one that is damaged, in use, or for another run. */
  public static Checkpoint open(
      Path folder,
      Fingerprint fingerprint,
      Settings given,
      boolean seedWasGiven,
      String version,
      EarlierFormat old) {
    return new Checkpoint(folder, fingerprint, given, seedWasGiven, version, old);
  }

  private void read(String record) {
    Entry entry = EntryText.read(stored.size(), record);
    if (stored.isEmpty()) {
      // A header that cannot be read is reported with its line.
      entry.fields().as(Header.class);
    }
    if (entry.kind().equals(LATE_SKETCH)
        || (stored.isEmpty() && entry.fields().values().containsKey("sketch.shape"))) {
      storedSketch = entry.fields().as(Sketched.class).sketch();
    }
    stored.add(old.renamed(entry));
  }

  /**
   * The given settings, with the seed and the first choices of the run that began this checkpoint.
   */
  public Settings settings() {
    return settings;
  }

  /**
   * If the folder holds an earlier format, takes its work over. The folder changes only once there
   * is new work to save.
   */
  public void migrate(EarlierFormat.Wiring wiring) {
    List<Entry> converted = old.entries(settings, wiring);
    stored.addAll(converted);
    unwritten.addAll(converted);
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
