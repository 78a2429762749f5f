package org.dosetrim;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.dosetrim.internal.passes.Block;
import org.dosetrim.internal.passes.Blocks;
import org.dosetrim.internal.passes.Layout;
import org.dosetrim.internal.passes.Part;
import org.dosetrim.internal.passes.Pass;
import org.dosetrim.internal.passes.RowSource;
import org.dosetrim.internal.passes.Runner;
import org.dosetrim.internal.passes.Store;

/**
 * Runs passes as a cluster of machines would. The rows are shuffled and split unevenly, with some
 * parts empty. Passes and summaries are serialised, and merge in reverse.
 *
 * @param authors collects the class that made each pass
 */
record Scattered(RowSource source, Set<Class<?>> authors) implements Store, Runner {
  private static final int BLOCK_ROWS = 7;

  @Override
  public Layout layout() {
    return source.layout();
  }

  @Override
  public <T> T open(Integer threads, Progress progress, Function<Runner, T> work) {
    return work.apply(this);
  }

  @Override
  public <S extends Serializable> S run(Pass<S> pass) {
    authors.add(pass.summarise().getClass().getNestHost());
    Pass<S> shipped = ship(pass);
    return partitions(pass.wholeUnits()).stream()
        .map(rows -> ship(shipped.summarise().apply(blocks(pass.parts(), rows))))
        .reduce((left, right) -> shipped.merge().apply(right, left))
        .orElseThrow();
  }

  private List<List<Integer>> partitions(boolean byUnit) {
    int rows = (int) source.rows();
    Block all = new Block(layout(), byUnit ? Part.UNITS : Set.of(), rows);
    source.read(0, rows, all, 0);
    long[] strata = all.identifiers.getOrDefault(Part.STRATA, new long[rows]);
    long[] clusters = all.identifiers.get(Part.CLUSTER);
    Function<Integer, List<Long>> unit =
        row -> List.of(strata[row], clusters == null ? row : clusters[row]);
    List<List<Integer>> units =
        new ArrayList<>(
            IntStream.range(0, rows).boxed().collect(Collectors.groupingBy(unit)).values());
    Collections.shuffle(units, new Random(1));
    units.sort(Comparator.comparingLong(own -> strata[own.get(0)]));
    int[] cuts = {0, 0, 1, units.size() / 3, units.size() / 3, units.size()};
    return IntStream.range(1, cuts.length)
        .mapToObj(k -> units.subList(cuts[k - 1], cuts[k]).stream().flatMap(List::stream).toList())
        .toList();
  }

  private Blocks blocks(Set<Part> parts, List<Integer> rows) {
    Block block = new Block(layout(), parts, BLOCK_ROWS);
    var next = rows.iterator();
    return () -> {
      for (block.rows = 0; block.rows < BLOCK_ROWS && next.hasNext(); block.rows++) {
        block.origin[block.rows] = next.next();
        source.read(block.origin[block.rows], 1, block, block.rows);
      }
      return block.rows == 0 ? null : block;
    };
  }

  @SuppressWarnings("unchecked")
  private static <T> T ship(T value) {
    try {
      ByteArrayOutputStream bytes = new ByteArrayOutputStream();
      new ObjectOutputStream(bytes).writeObject(value);
      return (T) new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject();
    } catch (IOException | ClassNotFoundException e) {
      throw new AssertionError(e);
    }
  }
}
