package org.dosetrim.internal.arrow;

import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.apache.arrow.flatbuf.Endianness;
import org.apache.arrow.flatbuf.KeyValue;
import org.apache.arrow.flatbuf.Type;

/**
 * An Arrow IPC file or stream, open for reading at any row.
 *
 * <p>It stands on Arrow's format classes alone. Arrow's vector classes need {@code --add-opens},
 * which cannot be set when another R package has started the JVM.
 */
public final class TableReader implements Closeable {
  private static final Set<Byte> LISTS = Set.of(Type.FixedSizeList, Type.List, Type.LargeList);
  private static final Set<Byte> TEXTS = Set.of(Type.Utf8, Type.LargeUtf8, Type.Utf8View);

  private final FileChannel channel;
  private final Mapping mapping;
  private final Buffers buffers = new Buffers();
  private final Map<String, String> metadata = new HashMap<>();
  private final List<FieldSlot> slots;
  private final List<Batch> batches;
  private final long[] batchStarts;

  private TableReader(FileChannel channel, Mapping mapping, long size) {
    this.mapping = mapping;
    this.channel = channel;
    Framing framing = Framing.of(new Region(channel, mapping, 0, size));
    if (framing.schema().endianness() != Endianness.Little) {
      throw new FormatException("it is big-endian; write it again on a little-endian machine");
    }
    long metadataCharacters = 0;
    for (int i = 0; i < framing.schema().customMetadataLength(); i++) {
      KeyValue entry = framing.schema().customMetadata(i);
      String key = Objects.requireNonNullElse(entry.key(), "");
      String value = Objects.requireNonNullElse(entry.value(), "");
      metadata.put(key, value);
      metadataCharacters += 1L + key.length() + value.length();
      if (metadataCharacters > size) {
        throw FormatException.corrupt("its metadata is larger than the file");
      }
    }
    slots = framing.slots();
    batches = framing.batches().stream().filter(batch -> batch.header().length() != 0).toList();
    batchStarts = new long[batches.size() + 1];
    for (int i = 0; i < batches.size(); i++) {
      batchStarts[i + 1] = batchStarts[i] + batches.get(i).header().length();
      if (batchStarts[i + 1] <= batchStarts[i]) {
        throw FormatException.corrupt("a batch has an impossible number of rows");
      }
    }
  }

  /** Opens a file. Every failure, here or later, is a {@link FormatException}. */
  public static TableReader open(Path path) {
    return open(path, false);
  }

  /**
   * Opens a file, and maps it if it is sure not to change. That is twice as quick to read, but a
   * file that shrinks while mapped can kill the process.
   */
  public static TableReader open(Path path, boolean unchanging) {
    if (!Files.isRegularFile(path)) {
      throw new FormatException(
          Files.exists(path) ? "it is not a regular file" : "it does not exist");
    }
    try {
      FileChannel channel = FileChannel.open(path);
      Mapping mapping = unchanging ? Mapping.ifPossible(channel) : null;
      try {
        long size = channel.size();
        return guarded(() -> new TableReader(channel, mapping, size));
      } catch (IOException | FormatException e) {
        try (channel;
            mapping) {
          throw e;
        }
      }
    } catch (IOException e) {
      throw new FormatException("it cannot be opened (" + e.getClass().getSimpleName() + ")", e);
    }
  }

  /** FlatBuffers and the decompressors report damage through assorted unchecked exceptions. */
  private static <T> T guarded(Supplier<T> parse) {
    try {
      return parse.get();
    } catch (FormatException e) {
      throw e;
    } catch (RuntimeException e) {
      throw new FormatException("it is corrupt (its structure cannot be decoded)", e);
    }
  }

  public long rows() {
    return batchStarts[batches.size()];
  }

  public Optional<String> metadata(String key) {
    return Optional.ofNullable(metadata.get(key));
  }

  public boolean has(String name) {
    return slots.stream().anyMatch(slot -> slot.name().equals(name));
  }

  /** A column with one number in each row. */
  public Column numbers(String name) {
    return guarded(() -> column(name, null, slot(name), 1));
  }

  /** A column with a list of {@code width} numbers in each row. */
  public Column lists(String name, int width) {
    return guarded(
        () -> {
          FieldSlot slot = slot(name);
          if (!LISTS.contains(slot.type())) {
            throw slot.wrongType(name, "a fixed_size_list of " + width + " float64");
          }
          return column(name, slot, slot.children().get(0), width);
        });
  }

  /** The numeric members of a struct column. */
  public List<Column> members(String name) {
    return guarded(
        () -> {
          FieldSlot slot = slot(name);
          if (slot.type() != Type.Struct_) {
            throw slot.wrongType(name, "a struct of float64");
          }
          return slot.children().stream()
              .map(child -> column(child.name(), slot, child, 1))
              .toList();
        });
  }

  /** The names of a struct column's members, which costs no reading of their values. */
  public List<String> memberNames(String name) {
    return slot(name).children().stream().map(FieldSlot::name).toList();
  }

  /** A whole column of text, for small tables. */
  public List<String> text(String name) {
    return guarded(
        () -> {
          FieldSlot slot = slot(name);
          if (!TEXTS.contains(slot.type())) {
            throw slot.wrongType(name, "utf8");
          }
          return TextColumn.read(slot, batches, buffers);
        });
  }

  private Column column(String name, FieldSlot outer, FieldSlot leaf, int width) {
    return new Column(name, outer, leaf, width, batches, batchStarts, buffers);
  }

  private FieldSlot slot(String name) {
    List<FieldSlot> found = slots.stream().filter(slot -> slot.name().equals(name)).toList();
    if (found.size() != 1) {
      throw new FormatException(
          "it has " + (found.isEmpty() ? "no" : "more than one") + " column '" + name + "'");
    }
    return found.get(0);
  }

  @Override
  public void close() {
    try (channel;
        mapping) {
      buffers.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
