package org.dosetrim.internal.spark;

import java.io.Serializable;
import java.util.Collections;
import java.util.List;
import org.apache.spark.HashPartitioner;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.Row;
import org.dosetrim.internal.data.Layout;
import org.dosetrim.internal.data.Part;
import org.dosetrim.internal.data.Pass;
import org.dosetrim.internal.data.Runner;
import scala.Tuple2;

/** Runs each pass as one Spark job: a summary for each partition, merged in a tree. */
final class SparkRunner implements Runner {
  private final JavaRDD<Row> rows;
  private final Layout layout;
  private JavaRDD<Row> byCluster;

  SparkRunner(JavaRDD<Row> rows, Layout layout) {
    // A DataFrame with no rows may have no partitions, and a pass needs one to give a summary.
    this.rows = rows.getNumPartitions() == 0 ? rows.repartition(1) : rows;
    this.layout = layout;
  }

  @Override
  public Layout layout() {
    return layout;
  }

  @Override
  public <S extends Serializable> S run(Pass<S> pass) {
    JavaRDD<Row> source = pass.byCluster() ? byCluster() : rows;
    Layout shipped = layout;
    Broadcast<Pass<S>> shared = JavaSparkContext.fromSparkContext(rows.context()).broadcast(pass);
    try {
      return source
          .mapPartitionsWithIndex(
              (partition, iterator) ->
                  List.of(
                          shared
                              .value()
                              .summarise(
                                  new PartitionBlocks(
                                      shipped, shared.value().parts(), partition, iterator)))
                      .iterator(),
              true)
          .treeReduce(
              (left, right) -> shared.value().merge(left, right), depth(source.getNumPartitions()));
    } finally {
      shared.destroy();
    }
  }

  /** Deep enough that the driver, and each merging task, receives about 32 summaries at most. */
  private static int depth(int partitions) {
    return Math.max(1, (int) Math.ceil(Math.log(partitions) / Math.log(32)));
  }

  /** Shuffled once: later passes reuse the shuffle's files. */
  private JavaRDD<Row> byCluster() {
    if (byCluster == null) {
      int column = PartitionBlocks.columnOf(layout, Part.CLUSTER);
      byCluster =
          rows.mapToPair(row -> new Tuple2<>(row.getLong(column), row))
              .repartitionAndSortWithinPartitions(new HashPartitioner(rows.getNumPartitions()))
              .values();
    }
    return byCluster;
  }

  /** Counts the rows of the earlier partitions, which is needed only to word an error. */
  @Override
  public long rowNumber(long origin) {
    int wanted = PartitionBlocks.partitionOf(origin);
    return PartitionBlocks.offsetOf(origin)
        + rows.mapPartitionsWithIndex(
                (partition, iterator) ->
                    partition < wanted ? iterator : Collections.<Row>emptyIterator(),
                true)
            .count();
  }
}
