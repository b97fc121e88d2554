package org.partita.internal.checkpoint;

import java.io.FileOutputStream;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.zip.CRC32;
import org.partita.api.BadInputException;
import org.partita.api.RefusalException;

/**
 * A locked, append-only file of one-line records, each behind its CRC-32. A last line without its
 * newline was torn by a crash, and is dropped. Nothing is written until a record is appended.
 */
final class Journal implements AutoCloseable {
  private static final String MAGIC = "partita-checkpoint ";
  static final int FORMAT = 2;
  private static final String FIRST_LINE = MAGIC + FORMAT;
  private static final int CRC_DIGITS = 8;
  private static final long SYNC_NANOS = 2_000_000_000L;

  /**
   * Closing any descriptor of a file drops this process's lock on it, so a file that is open is
   * never opened again.
   */
  private static final Set<Path> OPEN = ConcurrentHashMap.newKeySet();

  private final Path path;
  private final Path identity;
  private final RandomAccessFile opened;
  private RandomAccessFile file;
  private int format = FORMAT;
  private long end;
  private long lastSync = System.nanoTime();

  private Journal(Path path, Path identity, RandomAccessFile file) {
    this.path = path;
    this.identity = identity;
    this.opened = file;
    this.file = file;
  }

  /**
   * Opens or creates the journal in a folder, and passes each whole record to the reader for its
   * format.
   */
  static Journal open(Path folder, IntFunction<Consumer<String>> reader) {
    Path path = folder.resolve("journal");
    Journal journal;
    try {
      Path identity =
          (Files.isDirectory(folder) ? folder : Files.createDirectories(folder)).toRealPath();
      if (!OPEN.add(identity)) {
        throw inUse(folder);
      }
      try {
        journal = new Journal(path, identity, new RandomAccessFile(path.toFile(), "rw"));
      } catch (IOException e) {
        OPEN.remove(identity);
        throw e;
      }
    } catch (IOException e) {
      throw new BadInputException(
          "The checkpoint folder " + folder + " cannot be made or written: " + e.getMessage() + ".",
          e);
    }
    try {
      if (journal.file.getChannel().tryLock() == null) {
        throw inUse(folder);
      }
      journal.read(reader);
      return journal;
    } catch (IOException | RuntimeException e) {
      journal.close();
      throw e instanceof RuntimeException unchecked
          ? unchecked
          : new BadInputException(path + " cannot be locked or read: " + e.getMessage() + ".", e);
    }
  }

  private static BadInputException inUse(Path folder) {
    return new BadInputException(
        "The checkpoint "
            + folder
            + " is in use by another run. Wait for it, or use another folder.");
  }

  private void read(IntFunction<Consumer<String>> reader) throws IOException {
    StringBuilder line = new StringBuilder();
    byte[] buffer = new byte[1 << 16];
    int number = 0;
    for (int count = file.read(buffer); count > 0; count = file.read(buffer)) {
      for (int i = 0; i < count; i++) {
        if (buffer[i] != '\n') {
          line.append((char) (buffer[i] & 0xff));
          continue;
        }
        accept(line.toString(), ++number, reader);
        end += line.length() + 1;
        line.setLength(0);
      }
    }
    if (number == 0
        && !FIRST_LINE.startsWith(line.toString())
        && !line.toString().equals(MAGIC + 1)) {
      accept(line.toString(), 1, reader);
    }
  }

  private void accept(String line, int number, IntFunction<Consumer<String>> reader) {
    if (number == 1 && line.equals(MAGIC + 1)) {
      format = 1;
    } else if (number == 1 && !line.equals(FIRST_LINE)) {
      throw new BadInputException(
          path
              + (line.matches(MAGIC + "[1-9]\\d{0,8}")
                  ? " has the newer checkpoint format "
                      + line.substring(MAGIC.length())
                      + ", and this Partita reads formats up to "
                      + FORMAT
                      + ". Upgrade Partita."
                  : ", line 1: this is not a Partita checkpoint, or it is damaged. Use another folder."));
    }
    try {
      if (number > 1) {
        String record = line.substring(Math.min(line.length(), CRC_DIGITS + 1));
        if (!line.equals(seal(record))) {
          throw new IllegalArgumentException("its checksum is wrong");
        }
        reader.apply(format).accept(record);
      }
    } catch (IllegalArgumentException e) {
      throw new BadInputException(
          path
              + ", line "
              + number
              + ": the checkpoint is damaged ("
              + e.getMessage()
              + "). Restore it, or delete the lines from this one on to keep the work before it.",
          e);
    }
  }

  private static String seal(String record) {
    CRC32 crc = new CRC32();
    crc.update(record.getBytes(StandardCharsets.ISO_8859_1));
    return HexFormat.of().toHexDigits((int) crc.getValue()) + " " + record;
  }

  int format() {
    return format;
  }

  /**
   * Appends records. A killed process loses none that was appended; a power cut loses the last two
   * seconds or so.
   */
  void append(List<String> records) {
    byte[] bytes = lines(records, end == 0 || format != FORMAT);
    try {
      if (format != FORMAT) {
        replace(bytes);
        return;
      }
      if (file.length() > end) {
        file.setLength(end);
      }
      file.seek(end);
      file.write(bytes);
      end += bytes.length;
      if (System.nanoTime() - lastSync > SYNC_NANOS) {
        file.getFD().sync();
        lastSync = System.nanoTime();
      }
    } catch (IOException e) {
      throw new RefusalException(
          path
              + " cannot be written: "
              + e.getMessage()
              + ". The work saved so far is safe; make room, and run the same command again.");
    }
  }

  private static byte[] lines(List<String> records, boolean first) {
    return records.stream()
        .map(record -> seal(record) + "\n")
        .collect(Collectors.joining("", first ? FIRST_LINE + "\n" : "", ""))
        .getBytes(StandardCharsets.ISO_8859_1);
  }

  /**
   * Puts a journal of the present format in place of an older one, which is kept beside it. A
   * failure leaves the folder as it was.
   */
  private void replace(byte[] bytes) throws IOException {
    Path draft = path.resolveSibling("journal.new");
    Path backup = path.resolveSibling("journal.format-" + format);
    RandomAccessFile fresh = new RandomAccessFile(draft.toFile(), "rw");
    try {
      // The lock moves with the file. The old one stays locked too, for any process that has just
      // opened it.
      fresh.getChannel().lock();
      fresh.setLength(0);
      fresh.write(bytes);
      fresh.getFD().sync();
      try (FileOutputStream copy = new FileOutputStream(backup.toFile())) {
        // Opening the journal again would drop its lock, so it is copied through the open
        // descriptor.
        for (long copied = 0; copied < end; ) {
          copied += file.getChannel().transferTo(copied, end - copied, copy.getChannel());
        }
        copy.getFD().sync();
      }
      Files.move(draft, path, StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException e) {
      fresh.close();
      Files.deleteIfExists(draft);
      if (Files.isRegularFile(backup)) {
        Files.delete(backup);
      }
      throw e;
    }
    file = fresh;
    format = FORMAT;
    end = bytes.length;
  }

  @Override
  public void close() {
    try (opened) {
      file.close();
    } catch (IOException e) {
      throw new RefusalException(
          path
              + " could not be closed: "
              + e.getMessage()
              + ". Run the same command again to check it.");
    } finally {
      OPEN.remove(identity);
    }
  }
}
