package org.partita.elimination.internal.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The sums of the components that have been finished, within some memory. Keys are compared whole,
 * so a collision of hashes costs only time.
 */
class ComponentCache<T> {
  private static final int ENTRY_BYTES = 80;

  private static final class Entry<T> {
    final byte[] key;
    final int hash;
    final T value;
    final int bytes;
    final long stored;
    long used;
    @Nullable Entry<T> next;

    Entry(byte[] key, T value, int bytes, long time) {
      this.key = key;
      this.hash = hash(key);
      this.value = value;
      this.bytes = bytes;
      this.stored = time;
      this.used = time;
    }
  }

  private final long mostBytes;

  /** Oldest first. */
  private final List<Entry<T>> entries = new ArrayList<>();

  private List<@Nullable Entry<T>> table = emptyTable(1 << 10);
  private long bytes;
  private long time;

  ComponentCache(long mostBytes) {
    this.mostBytes = mostBytes;
  }

  private static <T> List<@Nullable Entry<T>> emptyTable(int size) {
    return new ArrayList<>(Collections.<@Nullable Entry<T>>nCopies(size, null));
  }

  private static int hash(byte[] key) {
    long hash = key.length;
    for (byte part : key) {
      hash = (hash + part) * 0x9E3779B97F4A7C15L;
    }
    return (int) (hash ^ hash >>> 32);
  }

  private int slot(int hash) {
    return hash & (table.size() - 1);
  }

  @Nullable T get(byte[] key) {
    int hash = hash(key);
    for (Entry<T> entry = table.get(slot(hash)); entry != null; entry = entry.next) {
      if (entry.hash == hash && Arrays.equals(entry.key, key)) {
        entry.used = time;
        return entry.value;
      }
    }
    return null;
  }

  void put(byte[] key, T value, int valueBytes) {
    Entry<T> entry = new Entry<>(key, value, ENTRY_BYTES + key.length + valueBytes, time++);
    entries.add(entry);
    link(entry);
    if (bytes > mostBytes) {
      long median =
          entries.stream()
              .mapToLong(one -> one.used)
              .sorted()
              .skip(entries.size() / 2)
              .findFirst()
              .orElseThrow();
      entries.removeIf(one -> one.used <= median);
      rebuild(table.size());
    } else if (entries.size() > table.size()) {
      rebuild(4 * table.size());
    }
  }

  private void link(Entry<T> entry) {
    entry.next = table.set(slot(entry.hash), entry);
    bytes += entry.bytes;
  }

  private void rebuild(int size) {
    table = emptyTable(size);
    bytes = 0;
    entries.forEach(this::link);
  }

  void clear() {
    entries.clear();
    rebuild(1);
  }

  /** A mark for {@link #dropSince}. */
  long now() {
    return time;
  }

  /** Removes every entry that was stored after a mark. */
  void dropSince(long mark) {
    while (!entries.isEmpty() && entries.get(entries.size() - 1).stored >= mark) {
      // The newest entry is the first of its chain.
      Entry<T> entry = entries.remove(entries.size() - 1);
      table.set(slot(entry.hash), entry.next);
      bytes -= entry.bytes;
    }
  }
}
