package org.partita.models.internal.io.network;

import java.util.List;
import java.util.stream.Stream;
import org.partita.api.BadInputException;
import org.partita.api.Model;
import org.partita.models.internal.io.TextFile;

/**
 * A network that has been read once, with the evidence that all its cases share. Threads may ask
 * for its models at the same time.
 */
public final class Network {
  private final NetworkFormat format;
  private final Evidence shared;
  private final String source;
  private final List<String> warnings;

  Network(NetworkFormat format, Evidence shared, String source, List<String> warnings) {
    this.format = format;
    this.shared = shared;
    this.source = source;
    this.warnings = List.copyOf(warnings);
  }

  /** The model under the shared evidence alone, with the file's warnings and some more. */
  public Model model(List<String> moreWarnings) {
    return shared
        .copy()
        .model(source, Stream.concat(warnings.stream(), moreWarnings.stream()).toList());
  }

  /** The model that observing a case's values as well would give, without the file's warnings. */
  public Model model(Observations observations) {
    Evidence evidence = shared.copy();
    observations.forEach(
        (variable, value) -> evidence.fix(variable, value, BadInputException::new));
    return evidence.model(source, List.of());
  }

  /** Reads a table or a UAI evidence file. No case that it returns contradicts the shared one. */
  public CaseFile cases(TextFile file) {
    return CaseFile.read(file, format, shared.copy());
  }
}
