package org.partita.internal.checkpoint;

import com.google.common.base.Splitter;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.nio.ByteBuffer;
import java.nio.DoubleBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import org.partita.estimator.internal.run.Fields;
import org.partita.estimator.internal.run.RunLog;

/**
 * A log entry as one line of ASCII: its number, its kind, and then {@code name=text} or {@code
 * name:numbers} for each field. Names and texts are URL-encoded, and numbers are big-endian doubles
 * in Base64.
 */
final class EntryText {
  private static final Splitter WORDS = Splitter.on(' ');

  private EntryText() {}

  static String write(int number, RunLog.Entry entry) {
    StringBuilder line = new StringBuilder().append(number).append(' ').append(entry.kind());
    entry
        .fields()
        .values()
        .forEach(
            (name, value) -> {
              line.append(' ').append(encode(name));
              if (value instanceof double[] numbers) {
                ByteBuffer bytes = ByteBuffer.allocate(Double.BYTES * numbers.length);
                bytes.asDoubleBuffer().put(numbers);
                line.append(':')
                    .append(Base64.getEncoder().withoutPadding().encodeToString(bytes.array()));
              } else {
                line.append('=').append(encode(value.toString()));
              }
            });
    return line.toString();
  }

  /** Throws {@link IllegalArgumentException} if the line is malformed, or has another number. */
  static RunLog.Entry read(int number, String line) {
    List<String> words = WORDS.splitToList(line);
    if (words.size() < 2 || !words.get(0).equals(Integer.toString(number))) {
      throw new IllegalArgumentException("record " + number + " is due here");
    }
    SortedMap<String, Object> values = new TreeMap<>();
    for (String word : words.subList(2, words.size())) {
      int mark = Math.max(word.indexOf('='), word.indexOf(':'));
      if (mark < 0) {
        throw new IllegalArgumentException("a field has no value");
      }
      String value = word.substring(mark + 1);
      values.put(
          decode(word.substring(0, mark)),
          word.charAt(mark) == '=' ? decode(value) : numbers(value));
    }
    return new RunLog.Entry(words.get(1), new Fields(values));
  }

  private static double[] numbers(String base64) {
    DoubleBuffer doubles = ByteBuffer.wrap(Base64.getDecoder().decode(base64)).asDoubleBuffer();
    double[] values = new double[doubles.remaining()];
    doubles.get(values);
    return values;
  }

  private static String encode(String text) {
    return URLEncoder.encode(text, StandardCharsets.UTF_8);
  }

  private static String decode(String text) {
    return URLDecoder.decode(text, StandardCharsets.UTF_8);
  }
}
