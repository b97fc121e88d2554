package org.partita.models.internal.io;

import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.zip.CRC32;
import java.util.zip.DataFormatException;
import java.util.zip.Inflater;
import java.util.zip.ZipException;

/**
 * Unpacks every member of a gzip file (RFC 1952). The JDK's own stream ends in silence at a later
 * member whose header is damaged, which would lose data.
 */
final class Gzip {
  private static final int HAS_HEADER_SUM = 2;
  private static final int HAS_EXTRA = 4;
  private static final int HAS_NAME = 8;
  private static final int HAS_COMMENT = 16;

  private Gzip() {}

  static boolean isPacked(byte[] bytes) {
    return bytes.length >= 2 && bytes[0] == 0x1f && bytes[1] == (byte) 0x8b;
  }

  static byte[] unpack(byte[] packed, String name) throws EOFException, ZipException {
    int end = packed.length;
    // Tape archivers pad a file with zeros.
    while (packed[end - 1] == 0) {
      end--;
    }
    ByteBuffer in = ByteBuffer.wrap(packed).order(ByteOrder.LITTLE_ENDIAN);
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    try {
      while (in.position() < end) {
        skipHeader(in);
        inflate(in, out, name);
      }
    } catch (BufferUnderflowException e) {
      throw new EOFException();
    } catch (DataFormatException e) {
      throw new ZipException(e.getMessage());
    }
    return out.toByteArray();
  }

  private static void skipHeader(ByteBuffer in) throws ZipException {
    if (in.getShort() != (short) 0x8b1f || in.get() != 8) {
      throw new ZipException("not a member");
    }
    int flags = in.get();
    in.get(new byte[6]);
    if ((flags & HAS_EXTRA) != 0) {
      in.get(new byte[Short.toUnsignedInt(in.getShort())]);
    }
    for (int text : new int[] {HAS_NAME, HAS_COMMENT}) {
      for (boolean more = (flags & text) != 0; more; ) {
        more = in.get() != 0;
      }
    }
    in.get(new byte[flags & HAS_HEADER_SUM]);
  }

  private static void inflate(ByteBuffer in, ByteArrayOutputStream out, String name)
      throws DataFormatException, EOFException {
    Inflater inflater = new Inflater(true);
    try {
      inflater.setInput(in);
      CRC32 sum = new CRC32();
      byte[] piece = new byte[1 << 14];
      while (!inflater.finished()) {
        int length = inflater.inflate(piece);
        if (length == 0 && !inflater.finished()) {
          throw new EOFException();
        }
        Limits.BYTES.check((double) out.size() + length, name);
        sum.update(piece, 0, length);
        out.write(piece, 0, length);
      }
      if (in.getInt() != (int) sum.getValue() || in.getInt() != (int) inflater.getBytesWritten()) {
        throw new DataFormatException("wrong checksum");
      }
    } finally {
      inflater.end();
    }
  }
}
