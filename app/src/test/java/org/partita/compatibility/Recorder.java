package org.partita.compatibility;

import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import java.io.File;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.stream.Stream;
import org.partita.Partita;
import org.partita.compatibility.Contract.Entry;

/**
 * Records the facts of a release from its runnable jar.
 *
 * <p>At a release, add a command line to {@code runs.txt} for each new choice or output, and any
 * new command to {@code flags.txt}. Then run this in the project's top folder:
 *
 * <pre>
 * mvn verify
 * java -Dpartita.root=. -cp app/target/partita.jar:app/target/test-classes \
 *     org.partita.compatibility.Recorder
 * </pre>
 *
 * <p>The files should only gain lines. A line that {@code git diff} shows as removed is a break.
 */
public final class Recorder {
  private static final String RELEASED_CLASS = "org/partita/(api/|models/)?[^/]+\\.class";

  /** Scripts and {@code spark-submit} name this class, so it is released despite its package. */
  private static final String MAIN = "org.partita.internal.cli.Main";

  private Recorder() {}

  public static void main(String[] args) throws IOException, URISyntaxException {
    Contract.SIGNATURES.write(signatures());
    Contract.FLAGS.write(Contract.FLAGS.read().stream().map(entry -> flags(entry.subject())));
    Contract.KEYS.write(Stream.of(new Entry(Keys.FILE, Keys.defaults())));
    List<Entry> runs = new ArrayList<>();
    for (Entry entry : Contract.RUNS.read()) {
      Path scratch = Files.createTempDirectory("partita");
      runs.add(new Entry(entry.subject(), Outcomes.of(entry.subject(), scratch)));
      MoreFiles.deleteRecursively(scratch, RecursiveDeleteOption.ALLOW_INSECURE);
    }
    Contract.RUNS.write(runs.stream());
  }

  private static Stream<Entry> signatures() throws IOException, URISyntaxException {
    File file = new File(Partita.class.getProtectionDomain().getCodeSource().getLocation().toURI());
    try (JarFile jar = new JarFile(file)) {
      List<String> names =
          jar.stream()
              .map(JarEntry::getName)
              .filter(name -> name.matches(RELEASED_CLASS))
              .map(name -> name.replace(".class", "").replace('/', '.'))
              .toList();
      return Stream.concat(names.stream(), Stream.of(MAIN))
          .sorted()
          .map(name -> new Entry(name, Signatures.of(name, Partita.class.getClassLoader())))
          .filter(entry -> !entry.facts().isEmpty());
    }
  }

  /** Every flag but {@code --set} has the name of a key, so trying each key finds hidden flags. */
  private static Entry flags(String command) {
    Stream<String> usages =
        Keys.defaults().stream()
            .map(line -> "--" + line.substring(0, line.indexOf(' ')))
            .flatMap(flag -> Stream.of(flag, flag + " VALUE"));
    return new Entry(
        command,
        Stream.concat(usages, Stream.of("--set seed=1"))
            .filter(usage -> Flags.accepts(command, usage))
            .toList());
  }
}
