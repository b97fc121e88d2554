package org.partita.models.internal.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;

class GzipTest {
  private static byte[] member(String text) throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(packed)) {
      out.write(text.getBytes(StandardCharsets.UTF_8));
    }
    return packed.toByteArray();
  }

  @Test
  void everyMemberIsReadAndAnyCutInsideOneIsRefused() throws IOException {
    byte[] first = member("1 2\n");
    byte[] second = member("2 3\n");
    byte[] both = ByteBuffer.allocate(first.length + second.length).put(first).put(second).array();
    assertThat(Gzip.unpack(Arrays.copyOf(both, both.length + 9), "input"))
        .asString(StandardCharsets.UTF_8)
        .isEqualTo("1 2\n2 3\n");
    IntStream.range(2, both.length)
        .filter(length -> length != first.length)
        .forEach(
            length ->
                assertThatThrownBy(() -> Gzip.unpack(Arrays.copyOf(both, length), "input"))
                    .as("%d bytes", length)
                    .isInstanceOf(IOException.class));
  }
}
