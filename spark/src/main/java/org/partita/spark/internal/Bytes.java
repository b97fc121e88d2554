package org.partita.spark.internal;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.ObjectStreamClass;
import java.io.OutputStream;
import java.io.SequenceInputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.partita.internal.BothLoaders;

/**
 * Java serialization to arrays of bytes. Spark is given only those as data, since the application
 * chooses Spark's serializer, and Kryo cannot write records.
 */
final class Bytes {
  /** A model may be larger than one array can be. */
  private static final int CHUNK = 1 << 24;

  private Bytes() {}

  /** Collects what is written, in chunks. */
  static final class Sink extends OutputStream {
    private final List<byte[]> full = new ArrayList<>();
    private final ByteArrayOutputStream last = new ByteArrayOutputStream();
    private long size;

    @Override
    public void write(int value) {
      write(new byte[] {(byte) value}, 0, 1);
    }

    @Override
    public void write(byte[] bytes, int from, int length) {
      if (last.size() >= CHUNK) {
        full.add(last.toByteArray());
        last.reset();
      }
      last.write(bytes, from, length);
      size += length;
    }

    long size() {
      return size;
    }

    byte[][] chunks() {
      byte[][] chunks = full.toArray(new byte[full.size() + 1][]);
      chunks[full.size()] = last.toByteArray();
      return chunks;
    }
  }

  static byte[][] of(Object value) {
    Sink sink = new Sink();
    try (ObjectOutputStream out = new ObjectOutputStream(sink)) {
      out.writeObject(value);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return sink.chunks();
  }

  /**
   * Reads objects whose classes may come from {@code --jars}, which only the context loader sees.
   */
  static ObjectInputStream reader(byte[][] chunks) throws IOException {
    ClassLoader loader = BothLoaders.current();
    List<InputStream> parts =
        Arrays.stream(chunks).<InputStream>map(ByteArrayInputStream::new).toList();
    return new ObjectInputStream(new SequenceInputStream(Collections.enumeration(parts))) {
      @Override
      protected Class<?> resolveClass(ObjectStreamClass type)
          throws IOException, ClassNotFoundException {
        try {
          return Class.forName(type.getName(), false, loader);
        } catch (ClassNotFoundException primitiveOrMissing) {
          return super.resolveClass(type);
        }
      }
    };
  }
}
