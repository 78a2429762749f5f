package org.dosetrim.internal.spark;

import java.io.Serializable;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.apache.spark.HashPartitioner;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.dosetrim.Progress;
import org.dosetrim.internal.passes.Layout;
import org.dosetrim.internal.passes.Part;
import org.dosetrim.internal.passes.Pass;
import org.dosetrim.internal.passes.Runner;
import org.dosetrim.internal.passes.Store;
import scala.Tuple2;

/** Runs each pass as one Spark job: a summary for each partition, merged in a tree. */
final class SparkRunner implements Runner, Store {
  private final Dataset<Row> frame;
  private final Layout layout;
  private final Map<List<Part>, JavaRDD<Row>> shuffled = new HashMap<>();
  private JavaRDD<Row> lastRead;

  SparkRunner(Dataset<Row> frame, Layout layout) {
    this.frame = frame;
    this.layout = layout;
  }

  @Override
  public Layout layout() {
    return layout;
  }

  @Override
  public <T> T open(Integer threads, Progress progress, Function<Runner, T> work) {
    return work.apply(this);
  }

  @Override
  public <S extends Serializable> S run(Pass<S> pass) {
    List<Part> parts = PartitionBlocks.columns(layout, pass.parts());
    // A shuffle is kept, so that later passes reuse its files.
    JavaRDD<Row> source =
        pass.wholeUnits()
            ? shuffled.computeIfAbsent(
                parts, layout.has(Part.STRATA) ? this::byStratum : this::byCluster)
            : select(frame, parts);
    lastRead = source;
    Layout shipped = layout;
    Pass.Merge<S> merge = pass.merge();
    Broadcast<byte[]> shared =
        JavaSparkContext.fromSparkContext(source.context()).broadcast(Bytes.of(pass));
    try {
      return Bytes.read(
          source
              .mapPartitionsWithIndex(
                  (partition, rows) -> {
                    Pass<S> own = Bytes.read(shared.value());
                    S summary =
                        own.summarise()
                            .apply(new PartitionBlocks(shipped, own.parts(), partition, rows));
                    return List.of(Bytes.of(summary)).iterator();
                  },
                  true)
              .treeReduce(
                  (left, right) -> Bytes.of(merge.apply(Bytes.read(left), Bytes.read(right))),
                  depth(source.getNumPartitions())));
    } finally {
      shared.destroy();
    }
  }

  /** Deep enough that the driver, and each merging task, receives about 32 summaries at most. */
  private static int depth(int partitions) {
    return Math.max(1, (int) Math.ceil(Math.log(partitions) / Math.log(32)));
  }

  /** Only the columns that a pass needs, so that Spark can skip reading the rest. */
  private static JavaRDD<Row> select(Dataset<Row> source, List<Part> parts) {
    JavaRDD<Row> rows =
        source.selectExpr(parts.stream().map(Part::label).toArray(String[]::new)).javaRDD();
    // A DataFrame with no rows may have no partitions, and a pass needs one to give a summary.
    return rows.getNumPartitions() == 0 ? rows.repartition(1) : rows;
  }

  private JavaRDD<Row> byCluster(List<Part> parts) {
    JavaRDD<Row> rows = select(frame, parts);
    int column = parts.indexOf(Part.CLUSTER);
    return rows.mapToPair(row -> new Tuple2<>(row.getLong(column), row))
        .repartitionAndSortWithinPartitions(new HashPartitioner(rows.getNumPartitions()))
        .values();
  }

  /** A large stratum is shared out too: by its clusters, or else by a hash of its rows. */
  private JavaRDD<Row> byStratum(List<Part> parts) {
    Column stratum = frame.col(Part.STRATA.label());
    Column unit =
        layout.has(Part.CLUSTER)
            ? frame.col(Part.CLUSTER.label())
            : functions.xxhash64(
                frame.col(Part.TREATMENT.label()), frame.col(Part.OUTCOME.label()));
    int partitions = Math.max(1, frame.rdd().getNumPartitions());
    return select(
        frame.repartitionByRange(partitions, stratum, unit).sortWithinPartitions(stratum, unit),
        parts);
  }

  /** Counts the rows of the earlier partitions, which is needed only to word an error. */
  @Override
  public long rowNumber(long origin) {
    int wanted = PartitionBlocks.partitionOf(origin);
    return PartitionBlocks.offsetOf(origin)
        + lastRead
            .mapPartitionsWithIndex(
                (partition, iterator) ->
                    partition < wanted ? iterator : Collections.<Row>emptyIterator(),
                true)
            .count();
  }

  @Override
  public boolean ordered() {
    return false;
  }
}
