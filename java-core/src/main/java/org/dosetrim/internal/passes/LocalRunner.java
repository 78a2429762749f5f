package org.dosetrim.internal.passes;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.dosetrim.Progress;

/**
 * Runs passes on this machine's cores. Rows are cut into chunks that depend on neither the threads
 * nor the file's batches, and summaries merge in order, so the result is the same to the last bit.
 */
public final class LocalRunner implements Runner {
  private static final int MIN_CHUNK_ROWS = 1024;
  static final int CHUNK_ROWS = 4096;
  private static final int MAX_CHUNK_ROWS = 32_768;
  private static final ExecutorService WORKERS = daemonPool("dosetrim-worker");

  private final RowSource source;
  private final int threads;
  private final Progress progress;
  private UnitOrder unitOrder;

  /** Uses every core when {@code threads} is null. */
  public LocalRunner(RowSource source, Integer threads, Progress progress) {
    int cores = Runtime.getRuntime().availableProcessors();
    this.source = source;
    this.threads = threads == null ? cores : Math.max(1, Math.min(threads, 4 * cores));
    this.progress = progress;
  }

  /** Threads that never keep the JVM alive. */
  public static ExecutorService daemonPool(String name) {
    return Executors.newCachedThreadPool(
        task -> {
          Thread thread = new Thread(task, name);
          thread.setDaemon(true);
          return thread;
        });
  }

  @Override
  public Layout layout() {
    return source.layout();
  }

  @Override
  public Blocks inOrder(String activity, Block block) {
    return blocks(block, 0, source.rows(), null, new Meter(progress, activity, source.rows()));
  }

  @Override
  public <S extends Serializable> S run(Pass<S> pass) {
    if (pass.wholeUnits() && unitOrder == null) {
      unitOrder = new UnitOrder(source);
    }
    Run<S> run = new Run<>(pass, pass.wholeUnits() ? unitOrder : null);
    // A thread holds about three summaries and a workspace. All threads may take half the heap.
    long numbers = Math.max(1, 3 * pass.summarySize() + pass.workspaceSize());
    long affordable = Runtime.getRuntime().maxMemory() / (2 * Double.BYTES * numbers);
    long chunks = (source.rows() + run.chunkRows - 1) / run.chunkRows;
    int workers = (int) Math.max(1, Math.min(threads, Math.min(chunks, affordable)));
    return run.finish(workers);
  }

  private Blocks blocks(Block block, long from, long to, UnitOrder order, Meter meter) {
    return new Blocks() {
      private long place = from;

      @Override
      public Block next() {
        block.rows = (int) Math.min(block.capacity, to - place);
        meter.advance(block.rows);
        for (int filled = 0; filled < block.rows; ) {
          long row = order == null ? place : order.row(place);
          int count = order == null ? block.rows : order.run(place, block.rows - filled);
          source.read(row, count, block, filled);
          for (int i = 0; i < count; i++) {
            block.origin[filled++] = row + i;
          }
          place += count;
        }
        return block.rows == 0 ? null : block;
      }
    };
  }

  /** One pass in flight: hands out chunks and merges their summaries in order. */
  private final class Run<S extends Serializable> {
    private record Chunk(long index, long from, long to) {}

    private final Pass<S> pass;
    private final UnitOrder order;
    private final Meter meter;
    private final int chunkRows;
    private final Map<Long, S> waiting = new HashMap<>();
    private long handedOut;
    private long merged;
    private long nextRow;
    private S total;
    private Throwable failure;

    Run(Pass<S> pass, UnitOrder order) {
      this.pass = pass;
      this.order = order;
      meter = new Meter(progress, pass.activity(), source.rows());
      // Small data are cut finely, to share out. But a large summary is costly to make and merge.
      long size = pass.summarySize() + pass.workspaceSize();
      long least = size > MAX_CHUNK_ROWS ? CHUNK_ROWS : MIN_CHUNK_ROWS;
      long most = Math.max(CHUNK_ROWS, Math.min(MAX_CHUNK_ROWS, size));
      chunkRows = (int) Math.max(least, Math.min(most, source.rows() / 16));
    }

    S finish(int workers) {
      List<CompletableFuture<Void>> helpers = new ArrayList<>();
      try {
        for (int i = 1; i < workers; i++) {
          helpers.add(CompletableFuture.runAsync(() -> work(workers), WORKERS));
        }
      } catch (RuntimeException | Error e) {
        // The helpers that did start must end before the caller unmaps their file.
        fail(e);
      }
      work(workers);
      helpers.forEach(CompletableFuture::join);
      if (failure instanceof Error error) {
        throw error;
      }
      if (failure != null) {
        throw (RuntimeException) failure;
      }
      return total;
    }

    private void work(int workers) {
      try {
        Block block = new Block(layout(), pass.parts());
        for (Chunk chunk = take(workers); chunk != null; chunk = take(workers)) {
          deliver(
              chunk, pass.summarise().apply(blocks(block, chunk.from(), chunk.to(), order, meter)));
        }
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        fail(new CancellationException());
      } catch (RuntimeException | Error e) {
        fail(e);
      }
    }

    private synchronized Chunk take(int workers) throws InterruptedException {
      while (failure == null && handedOut - merged > 2L * workers) {
        wait();
      }
      if (failure != null || (nextRow == source.rows() && handedOut > 0)) {
        return null;
      }
      long from = nextRow;
      nextRow = Math.min(source.rows(), from + chunkRows);
      nextRow = order == null ? nextRow : order.boundary(nextRow);
      return new Chunk(handedOut++, from, nextRow);
    }

    private synchronized void deliver(Chunk chunk, S summary) {
      waiting.put(chunk.index(), summary);
      for (S next = waiting.remove(merged); next != null; next = waiting.remove(++merged)) {
        total = total == null ? next : pass.merge().apply(total, next);
      }
      notifyAll();
    }

    private synchronized void fail(Throwable cause) {
      failure = failure == null ? cause : failure;
      notifyAll();
    }
  }
}
