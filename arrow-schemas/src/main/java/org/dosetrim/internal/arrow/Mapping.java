package org.dosetrim.internal.arrow;

import java.io.Closeable;
import java.io.IOException;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.channels.FileChannel.MapMode;
import java.util.ArrayList;
import java.util.List;

/**
 * A whole file mapped into memory until it is closed. Left to the garbage collector, a mapping
 * would keep a deleted file's disk space, and on Windows prevent its deletion.
 *
 * <p>Java 17 has no public way to unmap and later ones warn about the private way, so both ways are
 * reached by reflection.
 */
final class Mapping implements Closeable {
  /** A buffer holds under 2 GiB. Windows of this size overlap by enough for any one view. */
  private static final long WINDOW = 1L << 30;

  private static final int FIRST_JAVA_WITH_ARENAS = 22;

  private final List<ByteBuffer> windows = new ArrayList<>();
  private final List<AutoCloseable> releases = new ArrayList<>();

  private Mapping() {}

  /** Gives null where this Java or this file system cannot map, or cannot unmap. */
  static Mapping ifPossible(FileChannel channel) {
    Mapping mapping = new Mapping();
    try {
      long size = channel.size();
      for (long start = 0; start <= size; start += WINDOW) {
        long length = Math.min(WINDOW + Region.SCRATCH_BYTES, size - start);
        if (Runtime.version().feature() >= FIRST_JAVA_WITH_ARENAS) {
          mapping.addInArena(channel, start, length);
        } else {
          mapping.addWithCleaner(channel, start, length);
        }
      }
      return mapping;
    } catch (IOException | ReflectiveOperationException | RuntimeException e) {
      mapping.close();
      return null;
    }
  }

  private void addInArena(FileChannel channel, long start, long length)
      throws ReflectiveOperationException {
    Class<?> arenas = Class.forName("java.lang.foreign.Arena");
    Method map = FileChannel.class.getMethod("map", MapMode.class, long.class, long.class, arenas);
    AutoCloseable arena = (AutoCloseable) arenas.getMethod("ofShared").invoke(null);
    releases.add(arena);
    Object segment = map.invoke(channel, MapMode.READ_ONLY, start, length, arena);
    windows.add((ByteBuffer) map.getReturnType().getMethod("asByteBuffer").invoke(segment));
  }

  private void addWithCleaner(FileChannel channel, long start, long length)
      throws IOException, ReflectiveOperationException {
    Field field = Class.forName("sun.misc.Unsafe").getDeclaredField("theUnsafe");
    field.setAccessible(true);
    Object unsafe = field.get(null);
    Method clean = field.getType().getMethod("invokeCleaner", ByteBuffer.class);
    ByteBuffer window = channel.map(MapMode.READ_ONLY, start, length);
    releases.add(() -> clean.invoke(unsafe, window));
    windows.add(window);
  }

  /** Up to {@link Region#SCRATCH_BYTES} bytes. No thread may touch them once this is closed. */
  ByteBuffer view(long start, int size) {
    return windows
        .get((int) (start / WINDOW))
        .slice((int) (start % WINDOW), size)
        .order(ByteOrder.LITTLE_ENDIAN);
  }

  @Override
  public void close() {
    windows.clear();
    for (AutoCloseable release : releases) {
      try {
        release.close();
      } catch (Exception e) {
        throw new IllegalStateException("a file could not be unmapped", e);
      }
    }
    releases.clear();
  }
}
